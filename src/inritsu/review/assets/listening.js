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

async function hear(id, mora) {
  await queue;
  const entry = shown.get(id), own = [["id", id], ["revision", entry.revision]];
  const choices = await request("choices", [...own, ["mora", mora]]), { start, stop, versions } = choices;
  const dialog = openDialog(t("Which one matches the recording?"), "aside");
  let chosen = 1;

  // Number 0 is the recording, and 1 the label as it is.
  function listen(number) {
    if (!number) return playMorae(entry, choices);
    chosen = number;
    buttons.forEach((button, k) => (button.ariaPressed = k === chosen));
    buttons[chosen].focus();
    return play(address("resynthesis", [...own, ["marks", versions[number - 1][0]], ["start", start], ["stop", stop]]));
  }

  function use() {
    dialog.close();
    corpus.edit(entry, () => ({ action: "marks", marks: versions[chosen - 1][0], revision: entry.revision })).catch(complain);
  }

  const buttons = [null, ...versions].map((version, number) => {
    const button = Object.assign(element(dialog, "button", "version"), { onclick: () => listen(number), ariaPressed: number === chosen });
    element(button, "kbd", "", number);
    const morae = Object.assign(element(button, "span", "morae", version ? "" : `▶ ${t("The recording")}`), { lang: "ja" });
    if (version) drawMarks(morae, entry, version[0], choices);
    if (version) element(button, "span", "soft", `${number === 1 ? t("the label now") : ""} ${Math.round(100 * version[1])}%`);
    return button;
  });
  const row = element(dialog, "div", "row");
  element(Object.assign(element(row, "button", "primary", t("Use this one")), { onclick: use }), "kbd", "", "Enter");
  element(Object.assign(element(row, "button", "", t("Cancel")), { onclick: () => dialog.close() }), "kbd", "", "Esc");
  dialog.onkeydown = (event) => {
    const number = { ArrowUp: Math.max(chosen - 1, 1), ArrowDown: Math.min(chosen + 1, versions.length), " ": 0 }[event.key] ?? Number(event.key);
    if (row.contains(event.target) && ["Enter", " "].includes(event.key)) return;
    if (event.key === "Enter") use();
    else if (buttons[number]) listen(number);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  buttons[chosen].focus();
  if ((await listen(0)) && dialog.open) listen(chosen);
}

$("dialog").addEventListener("close", () => stopPlaying());
if (settings.accented) command("hear", ["h"], "hear the phrase's label and its rivals, as does a click on the bar under it", (entry, mora) => hear(entry.id, mora), {
  when: hasAccents, button: () => "Hear the label",
});
