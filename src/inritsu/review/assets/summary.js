// The summary of the whole corpus, from review/summary.py. A click on a bar shows the utterances that it counts.
// A measure or a cause that has no name here goes by its own.
const NAMES = {
  duration: "length (s)", loudness: "loudness (LUFS)", snr: "signal to noise (dB)", bandwidth: "bandwidth (Hz)",
  median_f0: "median F0 (Hz)", leading_silence: "leading silence (s)", trailing_silence: "trailing silence (s)",
  dropped: "dropped by you", unmatched: "speech in no clip", suspect: "suspect transcript", left_out: "left out",
  left_out_text: "unreadable transcript", left_out_audio: "unreadable recording",
  left_out_mismatch: "mismatched transcript", left_out_alignment: "could not be aligned",
};
const nameOf = (key) => t(NAMES[key] ?? key.replaceAll("_", " "));
const minutes = (seconds) => (seconds / 60).toLocaleString("en", { minimumFractionDigits: 1, maximumFractionDigits: seconds < 30 ? 2 : 1 });
const rounded = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });
const sumOf = (rows, column) => rows.reduce((sum, row) => sum + row[column], 0);

function yieldOf({ speakers, lost }) {
  const usable = sumOf(speakers, 1);
  return t("{0} of {1} minutes are usable.", minutes(usable), minutes(usable + sumOf(lost, 1)));
}

function section(title) {
  const own = element($("summary"), "section");
  element(own, "h2", "", title);
  return element(own, "div", "rows");
}

function filterButton(parent, className, filters, label = "", share = 0) {
  const button = element(parent, "button", className);
  button.style.setProperty("--share", `${100 * share}%`);
  button.onclick = () => showOnly(filters, label).catch(complain);
  return button;
}

function shareRow(parent, name, text, share, fill, filters, label) {
  const row = element(parent, "div", "row"), button = filterButton(row, "share", filters, label, share);
  button.style.setProperty("--fill", fill);
  for (const part of [name, text]) element(button, "span", "", part);
  return row;
}

function drawSpeakers({ speakers }) {
  const rows = section(t("Usable minutes of each speaker")), most = speakers.reduce((high, [, , all]) => Math.max(high, all), 0);
  for (const [speaker, usable, all] of speakers) {
    const row = shareRow(rows, speaker, `${minutes(usable)} / ${minutes(all)}`, usable / most, "#c4e8d0", { speaker });
    if (corpus.renameSpeaker) element(row, "button", "rename", t("Rename")).onclick = () => corpus.renameSpeaker(speaker);
  }
}

function drawLosses({ lost }) {
  const rows = section(t("Minutes lost (utterances)"));
  if (!lost.length) element(rows, "span", "soft", t("Nothing is lost."));
  for (const [cause, seconds, count] of lost) {
    const filters = { cause, show: cause === "unmatched" ? cause : "all" }, text = `${minutes(seconds)} (${count.toLocaleString("en")})`;
    shareRow(rows, nameOf(cause), text, seconds / lost[0][1], "#fcd9c4", filters, nameOf(cause));
  }
}

function drawSounds({ missing, rare }) {
  const rows = Object.assign(section(t("Missing and rare sounds (utterances)")), { lang: settings.language });
  if (missing.length) element(rows, "div", "missing", t("Missing: {0}", missing.join(" ")));
  for (const [sound, count] of rare) filterButton(rows, "sound", { sound }, sound).textContent = `${sound} ${count}`;
  if (!missing.length && !rare.length) element(rows, "span", "soft", t("No sound is rare."));
}

function drawHistogram(parent, measure, bins) {
  const figure = element(parent, "figure"), filled = bins.filter(([count]) => count), most = Math.max(...bins.map(([count]) => count));
  element(figure, "figcaption", "", nameOf(measure)).title = measure;
  const bars = element(figure, "div", "bars"), range = element(figure, "div", "range");
  for (const [count, least, greatest] of bins) {
    const bar = filterButton(bars, "", { measure, least, most: greatest }, "", count && Math.max(count / most, 0.08));
    Object.assign(bar, { disabled: !count, tabIndex: -1 }); // the keyboard has the menu of measures
    bar.title = bar.ariaLabel = count ? `${rounded(least)} – ${rounded(greatest)}: ${t("{0} utterances", count)}` : "";
  }
  for (const value of [filled[0][1], filled.at(-1)[2]]) element(range, "span", "", rounded(value));
}

let drawnSummary = "";

function drawSummary(summary) {
  if (drawnSummary === (drawnSummary = JSON.stringify(summary))) return;
  $("usable").textContent = yieldOf(summary);
  $("summary").replaceChildren();
  for (const draw of [drawSpeakers, drawLosses, drawSounds]) draw(summary);
  const histograms = element($("summary"), "div", "histograms");
  for (const [measure, bins] of Object.entries(summary.histograms)) drawHistogram(histograms, measure, bins);
}

// It is open at first in a window with room for it, and stays as the user leaves it while the tab lasts.
$("overview").open = (remembered("summary") ?? (innerWidth > 720 && innerHeight > 600));
$("overview").addEventListener("toggle", () => remember("summary", $("overview").open));
