// What every other module uses. Users' text only ever goes in as textContent.
const $ = (id) => document.getElementById(id);
const settings = JSON.parse($("settings").textContent);
const inJapanese = navigator.languages.find((code) => /^(ja|en)\b/.test(code))?.startsWith("ja") ?? false;

function element(parent, name, className = "", text = "") {
  const child = Object.assign(document.createElement(name), { className, textContent: text });
  parent?.append(child);
  return child;
}

function svg(parent, name, attributes, text) {
  const child = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) child.setAttribute(key, value);
  if (text !== undefined) child.textContent = text;
  parent?.append(child);
  return child;
}

// The page's own words in the reader's language, with the values in the place of {0}, {1}...
function t(english, ...values) {
  const shown = (value) => (typeof value === "number" ? value.toLocaleString("en") : value);
  return ((inJapanese && JAPANESE[english]) || english).replace(/\{(\d)\}/g, (_, i) => shown(values[i]));
}

// Likewise for what the program says: a reason, or why an edit was refused.
function translated(sentence) {
  if (!inJapanese) return sentence;
  const clause = (english) => JAPANESE_CLAUSES.reduce((text, [pattern, japanese]) => text.replace(pattern, japanese), english);
  return JAPANESE[sentence] ?? sentence.split("; ").map(clause).join("。");
}

function say(text, isFault = false) {
  Object.assign($("message"), { textContent: text, className: isFault ? "fault" : "" });
}

const complain = (error) => say(translated(error.message), true);

// Empties the one dialog and shows it. Escape closes it.
function openDialog(title, className = "") {
  const dialog = Object.assign($("dialog"), { className, onkeydown: null });
  dialog.replaceChildren();
  dialog.ariaLabel = title;
  element(dialog, "h2", "", title);
  if (!dialog.open) dialog.showModal();
  return dialog;
}
