// Fills in the page, once every other module is there.
document.documentElement.lang = inJapanese ? "ja" : "en";
document.body.classList.toggle("has-accents", settings.accented);
document.body.classList.toggle("is-served", settings.served);
document.body.classList.toggle("is-editable", isEditable);
for (const one of document.querySelectorAll("[data-text]")) one.textContent = t(one.dataset.text);
for (const one of document.querySelectorAll("[data-label]")) one.ariaLabel = one.title = one.placeholder = t(one.dataset.label);

for (const [show, name] of Object.entries(FILTERS)) $("show").add(new Option(t(name), show));
$("measure").addEventListener("input", () => ($("least").value = $("most").value = ""));
for (const id of ["show", "speaker", "search", "measure", "least", "most"]) $(id).addEventListener("input", () => applyFilters().catch(complain));
$("narrowed").addEventListener("click", () => narrow({}, "").catch(complain));
$("previous").addEventListener("click", () => act("page", "PageUp"));
$("next").addEventListener("click", () => act("page", "PageDown"));

corpus.start();
applyFilters().catch(complain);
