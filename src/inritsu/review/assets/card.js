// One utterance in the list: its heading and buttons, its transcript, and its chart.
const TOOLS = ["revert", "hear", "text", "confirm", "drop"];

function card(entry, isCurrent, cursor) {
  const article = element(null, "article");
  article.dataset.id = entry.id;
  for (const [name, holds] of Object.entries({ current: isCurrent, dropped: entry.status === "dropped", stale: entry.stale })) {
    article.classList.toggle(name, Boolean(holds));
  }
  const heading = element(article, "div", "row");
  commandButton(heading, "play", entry);
  element(heading, "strong", "id", entry.id);
  if ($("speaker").length > 2 || settings.served) commandButton(heading, "speaker", entry, entry.speaker) ?? element(heading, "span", "soft", entry.speaker);
  const [state, warns] = stateOf(entry);
  if (state) element(heading, "span", warns ? "state warns" : "state", t(state));
  element(heading, "span", "spacer");
  if (entry.times && !entry.trusted) element(heading, "span", "soft", t("doubt {0}", entry.score));
  const tools = element(heading, "span", "row tools");
  for (const name of TOOLS) commandButton(tools, name, entry);
  element(article, "div", "text", entry.text).lang = settings.language;
  element(article, "div", `soft reason${entry.suspect ? " suspect" : ""}`, entry.reason[inJapanese ? "ja" : "en"]);
  if (entry.suggestion && (!entry.status || entry.shows.includes("conflict"))) suggestion(element(article, "div", "row suggested"), entry);
  const view = element(article, "div", "chart");
  if (entry.times || entry.wave) view.append(chart(entry, isCurrent ? cursor : -1));
  return article;
}

// What to call it, and whether that is a warning.
function stateOf(entry) {
  if (entry.stale) return ["aligning…", false];
  if (entry.status === "dropped") return ["dropped", true];
  if (!entry.text) return ["not in the script", true];
  if (!entry.times) return ["left out", true];
  if (entry.shows.includes("conflict")) return ["conflict", true];
  if (entry.shows.includes("checked")) return ["checked", false];
  return [entry.edited ? "edited" : "", false];
}

// With what differs from the transcript marked.
function suggestion(row, entry) {
  const old = [...entry.text], now = [...entry.suggestion];
  let head = 0, tail = 0;
  while (head < now.length && old[head] === now[head]) head++;
  while (tail < Math.min(old.length, now.length) - head && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  element(row, "span", "soft", t("Suggested:"));
  const text = Object.assign(element(row, "span", "", now.slice(0, head).join("")), { lang: settings.language });
  element(text, "mark", "", now.slice(head, now.length - tail).join(""));
  text.append(now.slice(now.length - tail).join(""));
  commandButton(row, "accept", entry);
}
