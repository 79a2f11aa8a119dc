// One sound at a time.
const player = $("player");
let playing = null;

// Gives true once it has played to `to`, and false if it was stopped. With an entry, a line follows it on the chart.
async function play(url, from = 0, to = Infinity, entry = null) {
  if (player.getAttribute("src") !== url || player.error) player.src = url;
  player.currentTime = from;
  const own = (playing = { entry });
  try {
    await player.play();
  } catch (error) {
    if (error.name !== "AbortError") say(t("Cannot play the recording. Has it moved?"), true);
    return false;
  }
  while (playing === own && !player.paused && player.currentTime < to) {
    showPlayhead(entry);
    await new Promise((resume) => setTimeout(resume, 10));
  }
  if (playing !== own) return false;
  stopPlaying();
  return true;
}

function stopPlaying() {
  playing = null;
  player.pause();
  showPlayhead(null);
}

function showPlayhead(entry) {
  document.querySelector(".playhead")?.remove();
  const root = entry && cardOf(entry.id)?.querySelector("svg");
  if (!root) return;
  const x = xOf(entry, player.currentTime - entry.audio[1]), view = root.parentElement;
  svg(root, "line", { class: "playhead", x1: x, x2: x, y1: 0, y2: Y.words });
  if (x < view.scrollLeft || x > view.scrollLeft + view.clientWidth) view.scrollLeft = x - MARGIN;
}

function playStretch(entry, from, to) {
  const [url, offset] = entry.audio;
  return play(url, offset + from, offset + to, entry);
}

const playMorae = (entry, { start, stop }) => playStretch(entry, entry.times[2 * start] / 1000, entry.times[2 * stop - 1] / 1000);
