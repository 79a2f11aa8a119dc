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

// An error of the server comes with the template and the values of its sentence, if it has a translation.
function sentenceOf({ message, template, values = [] }) {
  if (template) return t(template, ...values);
  return inJapanese ? t("That could not be done: {0}", message) : message;
}

// `log` is a program's own output, which stays folded away.
function say(text, isFault = false, log = "") {
  Object.assign($("notice"), { hidden: !text, className: isFault ? "fault" : "" });
  $("message").textContent = text;
  $("log").hidden = !log;
  $("log").querySelector("pre").textContent = log;
}

const complain = (error) => say(sentenceOf(error), true);
const refusal = (template, ...values) => Object.assign(new Error(template), { template, values });

// Whether a key belongs to an input method, as the Enter that ends a conversion does. Safari says so only by the code.
const isComposing = (event) => event.isComposing || event.keyCode === 229;

// Empties the one dialog and shows it. Escape closes it.
function openDialog(title, className = "") {
  const dialog = Object.assign($("dialog"), { className, onkeydown: null });
  dialog.replaceChildren();
  dialog.ariaLabel = title;
  element(dialog, "h2", "", title);
  if (!dialog.open) dialog.showModal();
  return dialog;
}

// What one tab keeps through a reload, if the browser lets it.
function remembered(name) {
  try {
    return JSON.parse(sessionStorage.getItem(`inritsu ${name}`));
  } catch {
    return null;
  }
}

function remember(name, value) {
  try {
    sessionStorage.setItem(`inritsu ${name}`, JSON.stringify(value));
  } catch {}
}
