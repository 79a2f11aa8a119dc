// Every command has a key, a line in the help, and perhaps a button. Other modules add theirs.
const commands = {};

// `run` gets the current entry and mora. `when` says which entries it is for; without it, it needs none.
function command(name, keys, help, run, { when = null, button = null } = {}) {
  commands[name] = { keys, help, run, when, button };
}

const KEY_NAMES = { Escape: "Esc", " ": "Space", ArrowUp: "↑", ArrowDown: "↓", ArrowLeft: "←", ArrowRight: "→" };
const keyName = (key) => KEY_NAMES[key] ?? (/^[A-Z]$/.test(key) ? `Shift+${key}` : key.length === 1 ? key.toUpperCase() : key);
const always = () => true, isAligned = (entry) => entry.times && !entry.stale, hasMarks = (entry) => entry.marks;

function commandButton(parent, name, entry, text = null) {
  const own = commands[name];
  if (!own || (own.when && !own.when(entry))) return;
  const button = element(parent, "button", "", text ?? t(own.button(entry)));
  button.dataset.action = name;
  element(button, "kbd", "", keyName(own.keys[0]));
  return button;
}

async function act(name, key) {
  const own = commands[name], entry = currentEntry();
  if (!own || (own.when && !(entry && own.when(entry)))) return;
  try {
    await own.run(entry, cursor, key);
  } catch (error) {
    complain(error);
  }
}

command("utterance", ["ArrowUp", "ArrowDown"], "previous or next utterance", (_, __, key) => move(current + (key === "ArrowUp" ? -1 : 1)));
command("along", ["ArrowLeft", "ArrowRight"], "move along it", (_, mora, key) => move(current, mora + (key === "ArrowLeft" ? -1 : 1)));
command("page", ["PageUp", "PageDown"], "previous or next page", (_, __, key) => move(pageStart() + (key === "PageUp" ? -PAGE : PAGE)));
command("play", [" "], "play it, or stop", (entry) => {
  return playing ? stopPlaying() : playStretch(entry, 0, entry.ends ? entry.ends[1] - entry.ends[0] : entry.duration);
}, { when: always, button: () => "▶ Play" });
command("phrase", ["p"], settings.accented ? "play the phrase" : "play the word", (entry, mora) => {
  return playMorae(entry, settings.accented ? phraseAt(entry.marks, mora) : wordAt(entry, mora));
}, { when: isAligned });

if (settings.accented) {
  let lastDoubt = null; // where J last led
  command("doubt", ["j"], "jump to its next least sure phrase", (entry, mora) => {
    const phrases = phrasesOf(entry.marks).map((phrase, i) => ({ ...phrase, confidence: entry.confidence[i] }));
    phrases.sort((a, b) => a.confidence - b.confidence);
    const here = lastDoubt === `${entry.id} ${mora}` ? phrases.findIndex(({ start }) => start === mora) : -1;
    const { start } = phrases[(here + 1) % phrases.length];
    lastDoubt = `${entry.id} ${start}`;
    return move(current, start);
  }, { when: hasMarks });
}

command("dismiss", ["Escape"], "close the offer and the message", () => {
  $("offer").replaceChildren();
  say("");
});
command("search", ["/"], "find a word or an id", () => $("search").select());
command("filter", ["f"], "choose what is shown; Escape comes back to the list", () => $("show").focus());
command("help", ["?"], "show this help", () => {
  const dialog = openDialog(t("Keys and help"));
  element(dialog, "p", "", t("Utterances come most doubtful first. The grey shape is the waveform, and the dots are F0."));
  if (settings.accented) element(dialog, "p", "", t("The line is the label, high or low, and ▼ is a nucleus. Morae on yellow differ from the dictionary."));
  element(dialog, "p", "", t(corpus.help));
  const table = element(dialog, "table");
  for (const { keys, help } of Object.values(commands)) {
    const row = element(table, "tr"), cell = element(row, "td");
    for (const key of keys) cell.append(element(null, "kbd", "", keyName(key)), " ");
    element(row, "td", "", t(help));
  }
});

// These make sense twice in a row. Any other would undo itself on a double click, or while its key is held down.
const REPEATABLE = ["utterance", "along", "page", "doubt", "start", "end", "undo", "redo"];

// Ctrl+Z and the like, as everywhere else.
function historyCommand({ key, shiftKey }) {
  return { z: shiftKey ? "redo" : "undo", y: "redo" }[key.toLowerCase()];
}

document.addEventListener("keydown", (event) => {
  if ($("dialog").open || isComposing(event)) return;
  if (event.target.matches("input:not([type=checkbox]), select")) return void (["Escape", "Enter"].includes(event.key) && event.target.blur());
  if (event.key === " " && event.target.matches("button, input, summary")) return;
  const key = /^[a-z]$/i.test(event.key) ? (event.shiftKey ? event.key.toUpperCase() : event.key.toLowerCase()) : event.key;
  const isChord = event.metaKey || event.ctrlKey !== event.altKey; // both together are AltGr
  const name = isChord ? !event.altKey && historyCommand(event) : Object.keys(commands).find((one) => commands[one].keys.includes(key));
  if (!name) return;
  event.preventDefault();
  if (!event.repeat || REPEATABLE.includes(name)) act(name, key);
});

document.addEventListener("click", (event) => {
  const { action, mora } = event.target.dataset, index = ids.indexOf(event.target.closest("article")?.dataset.id);
  if (event.detail && !$("dialog").open) event.target.closest("button, summary")?.blur(); // so that Space plays
  if (index >= 0 && (mora || index !== current)) select(index, Number(mora ?? 0));
  if (event.detail < 2 || REPEATABLE.includes(action)) act(action);
});
