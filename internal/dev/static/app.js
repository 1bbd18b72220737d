document.querySelector("#sign-out")?.addEventListener("click", async () => {
	const reply = await fetch("/api/v1/sessions/current", { method: "DELETE" }).catch(() => null);
	// 401: the session had ended already.
	if (reply?.ok || reply?.status === 401) {
		location.assign("/");
		return;
	}
	document.querySelector("#problem")?.replaceChildren("Signing out failed. Is queue-origin dev still running?");
});
