// Giving an utterance to another speaker, and renaming or merging speakers. Only the served page has these.
const speakerField = (value) => ({ label: t("Speaker"), value, choices: [...$("speaker").options].map((one) => one.value).filter(Boolean) });

command("speaker", ["v"], "give it to another speaker, as does a click on its speaker", (entry) => {
  const hint = t("This changes only this utterance. To rename or merge speakers, use the summary.");
  askAbout(entry, entry.id, [speakerField(entry.speaker)], (_, speaker) => ({ action: "speaker", speaker }), hint);
}, { when: (entry) => entry.text });

corpus.renameSpeaker = (old) => {
  ask(t("Rename {0}", old), [speakerField(old)], async (name) => {
    await enqueue(() => post("speaker", { old, new: name }));
    await refresh();
  }, t("Give another speaker's name to merge the two."));
};
