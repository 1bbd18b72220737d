// A webhook arrives a moment after the change that it tells of.
let shown = "";
setInterval(async () => {
	const reply = await fetch("/demo/console/events").catch(() => null);
	const html = reply?.ok ? await reply.text() : shown;
	const list = document.querySelector("#events");
	if (list && html !== shown) {
		list.innerHTML = shown = html;
	}
}, 1000);
