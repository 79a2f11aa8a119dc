// Mending transcripts and words, and the offer to do the same elsewhere. Only the served page has these.
let offer = null;

// A form in the dialog. It stays open, with what was typed and the reason, if `save` refuses its values.
function ask(title, fields, save, hint = "") {
  const dialog = openDialog(title), form = element(dialog, "form");
  const inputs = fields.map(({ label, value, long, choices }) => {
    const input = element(element(form, "label", "soft", label), long ? "textarea" : "input");
    if (choices) Object.assign(element(form, "datalist"), { id: "choices" }).append(...choices.map((one) => new Option(one)));
    if (choices) input.setAttribute("list", "choices");
    return Object.assign(input, { value, lang: settings.language, spellcheck: false }, long && { rows: 4 });
  });
  if (hint) element(form, "p", "soft", hint);
  const fault = element(form, "p", "fault"), buttons = element(form, "div", "row");
  const submit = element(buttons, "button", "primary", t("Save"));
  element(submit, "kbd", "", "Enter");
  const cancel = Object.assign(element(buttons, "button", "", t("Cancel")), { type: "button", onclick: () => dialog.close() });
  element(cancel, "kbd", "", "Esc");
  let isSaving = false;
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (isSaving) return;
    isSaving = true;
    await save(...inputs.map((input) => input.value)).then(() => dialog.close(), (error) => (fault.textContent = sentenceOf(error)));
    isSaving = false;
  };
  form.onkeydown = (event) => {
    if (event.key !== "Enter" || !inputs.includes(event.target) || event.isComposing) return;
    event.preventDefault();
    if (!isComposing(event)) form.requestSubmit();
  };
  inputs.at(-1).focus();
  if (!fields.at(-1).long) inputs.at(-1).select();
}

// A form that edits one utterance. After a conflict it shows the utterance as it now is, and saving again is on purpose.
function askAbout(entry, title, fields, change, hint) {
  ask(title, fields, async (...values) => {
    try {
      await mend(entry, { ...change(entry, ...values), revision: entry.revision });
    } catch (error) {
      if (!error.isConflict) throw error;
      entry = await reloaded(entry.id);
      throw refusal('It has been changed elsewhere, and is now "{0}". Save again to make your change.', entry.text);
    }
  }, hint);
}

async function mend(entry, change) {
  const answer = await corpus.edit(entry, () => change);
  showOffer(answer.offer && { ...answer.offer, done: entry.id });
}

command("text", ["e"], "edit the transcript; for unmatched speech, that makes a clip", (entry) => {
  const field = { label: t("What was said"), value: entry.text || entry.suggestion, long: true };
  askAbout(entry, entry.id, [field], (_, text) => ({ action: "text", text }), entry.text ? "" : entry.reason[inJapanese ? "ja" : "en"]);
}, { when: always, button: (entry) => (entry.text ? "Edit text" : "Make a clip") });

// The word may have moved, if another tab has edited the transcript.
function sameWord(entry, { text, number }) {
  const alike = entry.words ? wordsOf(entry).filter((word) => word.text === text) : [];
  if (!alike.length) throw refusal("this word cannot be found in the transcript as it is written; edit the transcript");
  return alike.sort((a, b) => Math.abs(a.number - number) - Math.abs(b.number - number))[0];
}

const READING_HINTS = {
  Reading: "In kana. A ' after a mora gives the word its accent, as in ほ'しみや.",
  Pronunciation: "Phones with spaces between them, as in a lexicon. Leave it empty for the dictionary's.",
};

command("word", ["w"], settings.readings ? "edit the word or how it is said, as does a click on it" : "edit the word, as does a click on it", (entry, mora) => {
  const word = wordAt(entry, mora);
  const said = entry.pronounced?.[word.number] ?? entry.readings?.[word.number] ?? entry.cells.split(" ").slice(word.start, word.stop).join("");
  const fields = [{ label: t("Word"), value: word.text }].concat(settings.readings ? [{ label: t(settings.readings), value: said }] : []);
  askAbout(entry, t("Edit a word"), fields, (now, spelling, typed = "") => {
    const reading = typed === said && spelling !== word.text ? "" : typed; // the old reading is not for another word
    return { action: "word", word: sameWord(now, word).number, spelling, reading };
  }, settings.readings && t(READING_HINTS[settings.readings]));
}, { when: isAligned });

command("accept", ["a"], "accept the suggested transcript", (entry) => mend(entry, { action: "text", text: entry.suggestion }), {
  when: (entry) => entry.suggestion && !entry.stale, button: () => "Accept",
});
command("drop", ["d"], "drop it from the corpus, or take it back", (entry) => {
  return corpus.edit(entry, () => ({ action: "drop", dropped: entry.status !== "dropped" }));
}, { when: (entry) => entry.text, button: (entry) => (entry.status === "dropped" ? "Take back" : "Drop") });

// `revisions` and `selection` are set once the others are mended, and `listed` once the word is in the list.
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

const openOffer = () => ($("offer").hasChildNodes() ? offer : null);
const mendOf = ({ old, new: mended, done }) => ({ old, new: mended, done });

// `work` returns what changes in the offer. A second press before it has ended does nothing.
async function takeOffer(work) {
  const taken = offer;
  await enqueue(async () => offer === taken && showOffer({ ...taken, ...(await work(taken)) }));
  await refresh();
}

command("others", ["o"], "after mending a word: show its other utterances", async () => {
  if (!openOffer()?.others) return;
  const { selection } = offer.revisions ? offer : await post("others", mendOf(offer));
  await showOnly({ selection }, offer.old);
});
command("mendAll", ["m"], "after mending a word: mend it in the others too, or undo that", () => openOffer()?.others && takeOffer(async (one) => {
  if (!one.revisions) return post("mend", mendOf(one));
  if (Object.keys(one.revisions).length) tellOfSkipped(await post("undo", { revisions: one.revisions }));
  return { revisions: null };
}));
if (settings.readings) command("list", ["l"], "after mending how a word is said: add it to the word list, or take it out", () => openOffer()?.reading && takeOffer(async (one) => {
  await post("word_list", { word: one.old, reading: one.reading, listed: !one.listed });
  return { listed: !one.listed };
}));
