// Moving a clip's ends, by dragging their handles or from the keyboard.
const NUDGE = 0.05; // seconds

// `side` is 0 for the start and 1 for the end.
function moveEnd(entry, side, seconds) {
  return corpus.edit(entry, ({ ends: [start, end] }) => ({ action: "ends", start: start + (side ? 0 : seconds), end: end + (side ? seconds : 0) }));
}

command("start", ["[", "]"], "move its start earlier or later, or drag the green line", (entry, _, key) => moveEnd(entry, 0, key === "[" ? -NUDGE : NUDGE), { when: always });
command("end", ["{", "}"], "move its end earlier or later", (entry, _, key) => moveEnd(entry, 1, key === "{" ? -NUDGE : NUDGE), { when: always });

$("list").addEventListener("pointerdown", (down) => {
  const handle = down.target;
  if (!handle.matches(".end")) return;
  const entry = shown.get(handle.closest("article").dataset.id);
  handle.setPointerCapture(down.pointerId);
  handle.onpointermove = (event) => handle.setAttribute("transform", `translate(${event.clientX - down.clientX})`);
  handle.onpointerup = (event) => {
    handle.onpointermove = handle.onpointerup = null;
    if (Math.abs(event.clientX - down.clientX) < 2) return;
    moveEnd(entry, Number(handle.dataset.side), (event.clientX - down.clientX) / PIXELS_PER_SECOND).catch((error) => {
      redraw(entry.id);
      complain(error);
    });
  };
});
