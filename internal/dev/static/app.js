document.querySelector("#sign-out")?.addEventListener("click", async () => {
	const reply = await fetch("/api/v1/sessions/current", { method: "DELETE" }).catch(() => null);
	// 401: the session had ended already.
	if (reply?.ok || reply?.status === 401) {
		location.assign("/");
		return;
	}
	document.querySelector("#problem")?.replaceChildren("Signing out failed. Is queue-origin dev still running?");
});

/**
 * Waits until the app is sent other roles than this page shows.
 * @returns {Promise<boolean>} whether that happened within ten seconds
 */
async function rolesChange() {
	const shown = document.querySelector("#roles")?.textContent;
	for (let tries = 0; tries < 50; tries++) {
		const html = await (await fetch("/")).text();
		if (new DOMParser().parseFromString(html, "text/html").querySelector("#roles")?.textContent !== shown) {
			return true;
		}
		await new Promise((resolve) => setTimeout(resolve, 200));
	}
	return false;
}

const billing = document.querySelector("#billing");
if (billing instanceof HTMLButtonElement) {
	billing.addEventListener("click", async () => {
		billing.disabled = true;
		let problem = "The event was not sent. Is queue-origin dev still running?";
		const reply = await fetch(`/demo/billing/${billing.value}`, { method: "POST" }).catch(() => null);
		if (reply?.status === 401 || (reply?.ok && (await rolesChange().catch(() => false)))) {
			location.reload();
			return;
		}
		if (reply) {
			problem = reply.ok ? "Your roles did not change. A role that an operator granted stays." : await reply.text();
		}
		document.querySelector("#problem")?.replaceChildren(problem);
		billing.disabled = false;
	});
}
