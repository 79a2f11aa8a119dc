// Hearing a label and its rivals beside the recording, and choosing the one that matches.
function drawMarks(parent, entry, marks, { start, stop }) {
  const cells = entry.cells.split(" "), tones = tonesOf(marks);
  for (const phrase of phrasesOf(marks).filter((one) => start <= one.start && one.start < stop)) {
    const spoken = element(parent, "span", "spoken");
    for (let i = phrase.start; i < phrase.stop; i++) {
      element(spoken, "span", `${tones[i] ? "high" : ""} ${i + 1 === phrase.start + phrase.nucleus ? "falls" : ""}`, cells[i]);
    }
  }
}

// The dialog lies at the foot of the window, so the utterance goes to its head.
function keepInSight(id) {
  const article = cardOf(id);
  if (!article) return;
  const foot = $("dialog").getBoundingClientRect().top, { top, bottom } = article.getBoundingClientRect();
  if (bottom > foot || top < 0) scrollBy(0, bottom - foot + 8);
  article.querySelector(".cursor")?.scrollIntoView({ block: "nearest", inline: "center" });
}

async function hear(id, mora, remark = "") {
  await queue;
  const entry = await reloaded(id), own = [["id", id], ["revision", entry.revision]];
  const choices = await request("choices", [...own, ["mora", mora]]), { start, stop, versions } = choices;
  const dialog = openDialog(t("Which one matches the recording?"), "aside");
  let chosen = 1;

  // If another tab has edited the utterance, the choices are no longer its own.
  function recover(error) {
    if (error.isConflict) return hear(id, mora, t("It has been changed elsewhere. These are its labels now.")).catch(recover);
    dialog.close();
    complain(error);
  }

  // Number 0 is the recording, and 1 the label as it is.
  async function listen(number) {
    if (!number) return playMorae(entry, choices);
    buttons[number].focus();
    const query = [...own, ["marks", versions[number - 1][0]], ["start", start], ["stop", stop]];
    if ((await reloaded(id)).revision !== entry.revision) return recover({ isConflict: true });
    return dialog.open && play(address("resynthesis", query));
  }

  function choose(number) {
    chosen = number || chosen;
    buttons.forEach((button, k) => (button.ariaPressed = k === chosen));
  }

  // The phrase that was asked about becomes the user's, and so does any other that the choice changes.
  function use() {
    const [marks] = versions[chosen - 1], asked = phraseAt(entry.marks, mora), same = new Set(phrasesOf(entry.marks).map((one) => JSON.stringify(one)));
    const settled = [asked, ...phrasesOf(marks).filter((one) => !same.has(JSON.stringify(one)))];
    const given = settled.reduce((soFar, span) => givenOver({ given: soFar }, valuesOf(marks), span), givenOf(entry));
    corpus.edit(entry, () => ({ action: "give", given, revision: entry.revision })).then(() => dialog.close(), recover);
  }

  if (remark) element(dialog, "p", "fault", remark);
  const buttons = [null, ...versions].map((version, number) => {
    const button = element(dialog, "button", "version");
    Object.assign(button, { onclick: () => listen(number).catch(recover), onfocus: () => choose(number) });
    element(button, "kbd", "", number);
    const morae = Object.assign(element(button, "span", "morae", version ? "" : `▶ ${t("The recording")}`), { lang: "ja" });
    if (version) drawMarks(morae, entry, version[0], choices);
    if (version) element(button, "span", "soft", `${number === 1 ? t("the label now") : ""} ${Math.round(100 * version[1])}%`);
    return button;
  });
  const row = element(dialog, "div", "row");
  element(Object.assign(element(row, "button", "primary", t("Use this one")), { onclick: use }), "kbd", "", "Enter");
  element(Object.assign(element(row, "button", "", t("Cancel")), { onclick: () => dialog.close() }), "kbd", "", "Esc");

  // Space plays the version that has the focus, and Enter uses it.
  dialog.onkeydown = (event) => {
    const focused = buttons.indexOf(event.target);
    if (focused < 0 && ["Enter", " "].includes(event.key)) return;
    const steps = { ArrowUp: Math.max(chosen - 1, 1), ArrowDown: Math.min(chosen + 1, versions.length), " ": focused, Enter: focused };
    const number = steps[event.key] ?? Number(event.key);
    if (!buttons[number]) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.key === "Enter" && number) use();
    else listen(number).catch(recover);
  };
  buttons[chosen].focus();
  keepInSight(id);
  if ((await listen(0)) && buttons[0].isConnected && dialog.open && buttons[1] === document.activeElement) await listen(1);
}

$("dialog").addEventListener("close", () => stopPlaying());
if (settings.accented) command("hear", ["h"], "hear the phrase's label and its rivals, as does a click on the bar under it", (entry, mora) => hear(entry.id, mora), {
  when: hasMarks, button: () => "Hear the label",
});
