// Fills in the page, once every other module is there.
document.documentElement.lang = inJapanese ? "ja" : "en";
document.body.classList.toggle("has-accents", settings.accented);
document.body.classList.toggle("is-served", settings.served);
for (const one of document.querySelectorAll("[data-text]")) one.textContent = t(one.dataset.text);
for (const one of document.querySelectorAll("[data-label]")) one.ariaLabel = one.placeholder = t(one.dataset.label);

for (const [show, name] of Object.entries(FILTERS)) $("show").add(new Option(t(name), show));
for (const speaker of ["", ...corpus.speakers]) $("speaker").add(new Option(speaker || t("All speakers"), speaker));
$("speaker").hidden = corpus.speakers.length < 2;

for (const name of ["", ...Object.keys(settings.measures)]) $("measure").add(new Option(name || t("Any measure"), name));
for (const id of ["show", "speaker", "search", "measure", "least", "most"]) $(id).addEventListener("input", () => applyFilters().catch(complain));
$("previous").addEventListener("click", () => act("page", "PageUp"));
$("next").addEventListener("click", () => act("page", "PageDown"));

corpus.start();
applyFilters().catch(complain);
