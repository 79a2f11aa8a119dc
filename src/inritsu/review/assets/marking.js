// The one model of editing, for the served page and the page on disk: a key changes the marks that the user has given.
// `entry.marks` has the marks of each mora as it is labelled, and `entry.given` those of the user, with "-" for none.
// languages/marking.py describes both, and `settings.marks` has the language's kinds of mark.
const isEditable = settings.served || settings.marks.length > 0;
const valuesOf = (marks) => [...marks].map((mark) => (mark === "-" ? null : mark.charCodeAt(0) - 48));
const marksOf = (values) => values.map((value) => (value === null ? "-" : String.fromCharCode(48 + value))).join("");
const givenOf = (entry) => entry.given ?? "-".repeat(entry.marks.length);

// What the user has given, with `values` for the morae from `start` to `stop`.
function givenOver(entry, values, { start, stop }) {
  return marksOf(valuesOf(givenOf(entry)).map((own, i) => (start <= i && i < stop ? values[i] : own)));
}

// What the user has given after one key. A mark that the label cannot show, such as the second nucleus of two joined
// phrases, stays given, and so comes back when they are split.
function pressed(entry, { bits, keys, place }, key, mora) {
  const labelled = valuesOf(entry.marks), values = valuesOf(givenOf(entry)).map((own, i) => own ?? labelled[i]);
  const span = place === "mora" ? { start: mora, stop: mora + 1 } : phraseAt(entry.marks, mora);
  const at = place === "phrase_end" ? span.stop - 1 : mora;
  const clears = Object.keys(keys).length === 1 && labelled[at] & bits;
  if (place === "boundary" && clears) span.start = phraseAt(entry.marks, mora - 1).start;
  if (place === "once_in_phrase") for (let i = span.start; i < span.stop; i++) values[i] &= ~bits;
  values[at] = (values[at] & ~bits) | (clears ? 0 : keys[key]);
  return givenOver(entry, values, span);
}

for (const mark of settings.marks) {
  const keys = Object.keys(mark.keys);
  command(mark.name, keys, mark.help, (entry, mora, key = keys[0]) => {
    if (mark.place === "boundary" && entry.pauses.includes(mora)) throw refusal("a phrase always starts after a pause");
    return corpus.edit(entry, (now) => ({ action: "give", given: pressed(now, mark, key, mora) }));
  }, { when: hasMarks });
}

const STEPS = {
  marks: "marks", accents: "marks", text: "transcript", clip: "transcript", ends: "ends", status: "keeping or dropping",
  pronunciations: "pronunciation", speaker: "speaker", "speaker name": "speaker", "word list": "word list",
};

function tellOfSkipped({ skipped }) {
  if (skipped) say(t("{0} have been changed since in another way, and stay as they are.", skipped), true);
}

// Undoes or redoes one step, wherever it was made, and shows where.
async function travel(direction, sentence) {
  const step = await corpus[direction](), [first] = step.ids;
  $("offer").replaceChildren();
  const where = step.ids.length > 1 ? t("{0} utterances", step.ids.length) : first;
  say(t(sentence, [t(STEPS[step.field] ?? step.field), where].filter(Boolean).join(" · ")));
  tellOfSkipped(step);
  await refresh();
  if (step.ids.length === 1 && ids.includes(first) && ids[current] !== first) await move(ids.indexOf(first));
}

if (isEditable) {
  const simply = (action) => (entry) => corpus.edit(entry, () => ({ action }));
  command("confirm", ["c"], "confirm the utterance as it is, and keep it", simply("confirm"), {
    when: (entry) => entry.text, button: (entry) => (entry.marks ? "Confirm" : "Keep"),
  });
  command("undo", ["u"], "undo the last step, as does Ctrl+Z", () => travel("undo", "Undone: {0}"));
  command("redo", ["r"], "redo it, as does Ctrl+Y", () => travel("redo", "Redone: {0}"));
  command("revert", ["U"], "withdraw all of this utterance's edits", simply("revert"), { when: (entry) => entry.edited, button: () => "Revert" });
}
