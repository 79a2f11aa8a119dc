// The filters, the page of utterances that they give, and the cursor in it. `corpus` is on_disk.js's or served.js's.
const PAGE = 20;
const FILTERS = {
  all: "All utterances", unchecked: "Not yet checked", suspect: "Suspect transcripts", unsure: "Doubtful accents",
  checked: "Checked", dropped: "Dropped", left_out: "Left out", unmatched: "Unmatched speech",
};
const shown = new Map(); // the entries of this page, by id
let ids = [], current = 0, cursor = 0, latestSearch = null, latestPage = null;

const cardOf = (id) => [...$("list").children].find((article) => article.dataset.id === id);
const currentEntry = () => shown.get(ids[current]);
const pageStart = () => current - (current % PAGE);

// An utterance stays in the list when an edit takes it out of the filter, until the filter is chosen again.
async function applyFilters() {
  const measure = $("measure").value, [least, most] = [$("least").value || "-Infinity", $("most").value || "Infinity"];
  $("least").hidden = $("most").hidden = !measure;
  const filters = { show: $("show").value || "all", speaker: $("speaker").value, word: $("search").value.trim(), measure, least, most };
  const search = (latestSearch = corpus.find(filters));
  const found = await search;
  if (search !== latestSearch) return;
  [ids, current, cursor] = [found, 0, 0];
  await drawPage();
}

async function drawPage() {
  const first = pageStart(), stop = Math.min(first + PAGE, ids.length);
  const request = (latestPage = corpus.entries(ids.slice(first, stop))), entries = await request;
  if (request !== latestPage) return;
  shown.clear();
  for (const entry of entries) shown.set(entry.id, entry);
  $("list").replaceChildren(...entries.map((entry) => card(entry, entry.id === ids[current], cursor)));
  $("position").textContent = ids.length ? t("{0}–{1} of {2}", first + 1, stop, ids.length) : t("none");
  $("previous").disabled = first === 0;
  $("next").disabled = stop === ids.length;
  entries.forEach(corpus.complete);
}

function redraw(id) {
  const old = cardOf(id);
  if (!old) return;
  const scrolled = old.querySelector(".chart").scrollLeft;
  old.replaceWith(card(shown.get(id), id === ids[current], cursor));
  cardOf(id).querySelector(".chart").scrollLeft = scrolled;
}

// Show a newer version of an utterance.
function put(entry) {
  if (!shown.has(entry.id)) return;
  shown.set(entry.id, entry);
  if (entry.id === ids[current] && entry.phones) cursor = Math.min(cursor, entry.phones.length - 1);
  redraw(entry.id);
  corpus.complete(entry);
}

async function select(index, mora = 0) {
  const before = ids[current], page = pageStart();
  current = Math.max(0, Math.min(index, ids.length - 1));
  cursor = Math.max(0, Math.min(mora, (currentEntry()?.phones?.length ?? 1) - 1));
  if (page === pageStart()) new Set([before, ids[current]]).forEach(redraw);
  else await drawPage();
}

async function move(index, mora = 0) {
  await select(index, mora);
  cardOf(ids[current])?.scrollIntoView({ block: "nearest" });
  cardOf(ids[current])?.querySelector(".cursor")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

// `counts` has the number of utterances that each filter gives.
function showProgress({ summary, measures, counts, faults }) {
  $("summary").replaceChildren();
  const medians = Object.entries(measures).map(([name, [, median]]) => [t("median {0}", name), median.toFixed(2)]);
  for (const [name, value] of [...Object.entries(summary), ...medians]) {
    const fact = element($("summary"), "div");
    element(fact, "dt", "", t(name));
    element(fact, "dd", "", value);
  }
  const all = counts.all ?? 0, checked = all - (counts.unchecked ?? 0);
  $("checked").textContent = t("{0} of {1} checked", checked, all);
  Object.assign($("bar"), { max: all || 1, value: checked });
  $("faults").textContent = t("faults probably left: {0}", Math.round(faults));
  for (const option of $("show").options) {
    const text = `${t(FILTERS[option.value])} (${(counts[option.value] ?? 0).toLocaleString("en")})`;
    if (option.textContent !== text) option.textContent = text;
    option.hidden = !counts[option.value] && !option.selected && !["all", "suspect"].includes(option.value);
  }
}
