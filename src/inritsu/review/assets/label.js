// An accent label is a string of marks, with a digit for each mora that is the sum of these.
const START = 1, NUCLEUS = 2, RISE = 4;

function phrasesOf(marks) {
  const phrases = [];
  [...marks].forEach((mark, i) => {
    if (mark & START) phrases.push({ start: i, nucleus: 0 });
    const phrase = phrases.at(-1);
    phrase.stop = i + 1;
    phrase.rise = Boolean(mark & RISE);
    if (mark & NUCLEUS) phrase.nucleus ||= i - phrase.start + 1;
  });
  for (const phrase of phrases) if (phrase.nucleus === phrase.stop - phrase.start) phrase.nucleus = 0;
  return phrases;
}

// Through phrases and back, so that each keeps only its first nucleus, and none is on its last mora.
function tidy(marks) {
  const result = Array(marks.length).fill(0);
  for (const phrase of phrasesOf(marks)) {
    result[phrase.start] |= START;
    if (phrase.nucleus) result[phrase.start + phrase.nucleus - 1] |= NUCLEUS;
    if (phrase.rise) result[phrase.stop - 1] |= RISE;
  }
  return result.join("");
}

function phraseAt(marks, i) {
  return phrasesOf(marks).find((phrase) => i < phrase.stop);
}

function tonesOf(marks) {
  return phrasesOf(marks).flatMap(({ start, stop, nucleus }) => {
    const lastHigh = nucleus || stop - start;
    return Array.from({ length: stop - start }, (_, k) => (lastHigh === 1 ? k === 0 : k > 0 && k < lastHigh));
  });
}

// As in out/prosody.txt. That form has only a final rise, so a label with others is in jsut-label's, with hyphens.
function labelLine(entry, marks) {
  const { phones } = entry, phrases = phrasesOf(marks), tokens = [];
  for (const { start, stop, nucleus, rise } of phrases) {
    tokens.push(start === 0 ? "^" : entry.pauses.includes(start) ? "_" : "#");
    for (let i = start; i < stop; i++) {
      tokens.push(...phones[i].split(" "));
      if (i + 1 < stop && (i === start || i + 1 - start === nucleus)) tokens.push(i + 1 - start === nucleus ? "]" : "[");
    }
    if (rise) tokens.push("?");
  }
  if (phrases.slice(0, -1).some(({ rise }) => rise)) return [...tokens, "$"].join("-");
  return tokens.concat(phrases.at(-1).rise ? [] : ["$"]).join(" ");
}

// Each word with the morae that it covers.
function wordsOf(entry) {
  let stop = 0;
  return entry.words.map(([text, morae], number) => ({ text, number, start: stop, stop: (stop += morae) }));
}

function wordAt(entry, i) {
  return wordsOf(entry).find((word) => i < word.stop);
}
