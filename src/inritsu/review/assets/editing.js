// Mending transcripts and words, and the offer to do the same elsewhere. Only the served page has these.
let offer = null;

// A form in the dialog. It stays open, with the reason, if `save` refuses its values.
function ask(title, fields, save) {
  const dialog = openDialog(title), form = element(dialog, "form");
  const inputs = fields.map(({ label, value, long }) => {
    const input = element(element(form, "label", "soft", label), long ? "textarea" : "input");
    return Object.assign(input, { value, lang: settings.language, spellcheck: false }, long && { rows: 4 });
  });
  const fault = element(form, "p", "fault"), buttons = element(form, "div", "row");
  element(element(buttons, "button", "primary", t("Save")), "kbd", "", "Enter");
  const cancel = Object.assign(element(buttons, "button", "", t("Cancel")), { type: "button", onclick: () => dialog.close() });
  element(cancel, "kbd", "", "Esc");
  form.onsubmit = (event) => {
    event.preventDefault();
    save(...inputs.map((input) => input.value)).then(() => dialog.close(), (error) => (fault.textContent = translated(error.message)));
  };
  form.onkeydown = (event) => {
    const endsComposition = event.isComposing || event.keyCode === 229; // as Safari has it
    if (event.key !== "Enter" || endsComposition || !inputs.includes(event.target)) return;
    event.preventDefault();
    form.requestSubmit();
  };
  inputs.at(-1).focus();
}

async function mend(entry, change) {
  const answer = await corpus.edit(entry, () => change);
  showOffer(answer.offer && { ...answer.offer, done: entry.id });
}

command("text", ["e"], "edit the transcript; for unmatched speech, that makes a clip", (entry) => {
  const field = { label: t("What was said"), value: entry.text || entry.suggestion, long: true };
  ask(entry.id, [field], (text) => mend(entry, { action: "text", text, revision: entry.revision }).catch((error) => {
    entry = shown.get(entry.id) ?? entry; // after a conflict, saving again is on purpose
    throw error;
  }));
}, { when: always, button: (entry) => (entry.text ? "Edit text" : "Make a clip") });

command("word", ["w"], settings.readings ? "edit the word or its reading, as does a click on it" : "edit the word, as does a click on it", (entry, mora) => {
  const word = wordAt(entry, mora), said = entry.cells.split(" ").slice(word.start, word.stop).join("");
  const fields = [{ label: t("Word"), value: word.text }].concat(settings.readings ? [{ label: t("Reading"), value: said }] : []);
  ask(t("Edit a word"), fields, (spelling, typed = "") => {
    const reading = typed === said && spelling !== word.text ? "" : typed; // the old reading is not for another word
    return mend(entry, { action: "word", word: word.number, spelling, reading, revision: entry.revision });
  });
}, { when: isAligned });

command("accept", ["a"], "accept the suggested transcript", (entry) => mend(entry, { action: "text", text: entry.suggestion }), {
  when: (entry) => entry.suggestion && !entry.stale, button: () => "Accept",
});
command("drop", ["d"], "drop it from the corpus, or take it back", (entry) => corpus.edit(entry, () => ({ action: "drop" })), {
  when: (entry) => entry.text, button: (entry) => (entry.status === "dropped" ? "Take back" : "Drop"),
});
command("revert", ["U"], "undo all of its edits", (entry) => corpus.edit(entry, () => ({ action: "revert" })), { when: always });

// `revisions` is set once the others are mended, and `listed` once the word is in the list.
function showOffer(next) {
  offer = next;
  const row = $("offer");
  row.replaceChildren();
  if (!offer) return;
  element(row, "strong", "", `${offer.old} → ${offer.reading || offer.new}`).lang = settings.language;
  if (offer.others) {
    commandButton(row, "others", null, t("Show its other utterances"));
    commandButton(row, "mendAll", null, offer.revisions ? t("Undo in the others") : t("Mend the others ({0})", offer.others));
  }
  if (offer.reading) commandButton(row, "list", null, t(offer.listed ? "Take out of the word list" : "Add to the word list"));
  element(row, "span", "spacer");
  commandButton(row, "dismiss", null, t("Close"));
}

async function takeOffer(work) {
  await enqueue(async () => showOffer({ ...offer, ...(await work(offer)) }));
  await refresh();
}

command("others", ["o"], "after mending a word: show its other utterances", async () => {
  if (!offer) return;
  $("show").value = "all";
  $("search").value = offer.revisions ? offer.new : offer.old;
  await applyFilters();
});
command("mendAll", ["m"], "after mending a word: mend it in the others too, or undo that", () => offer?.others && takeOffer(async (one) => {
  if (!one.revisions) return post("mend", { old: one.old, new: one.new, done: one.done });
  await post("undo", { revisions: one.revisions });
  return { revisions: null };
}));
if (settings.readings) command("list", ["l"], "after mending a reading: add it to the word list, or undo that", () => offer?.reading && takeOffer(async (one) => {
  await post("word_list", { word: one.old, reading: one.reading, listed: !one.listed });
  return { listed: !one.listed };
}));
command("dismiss", ["Escape"], "close the offer and the message", () => {
  showOffer(null);
  say("");
});
