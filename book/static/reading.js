// Mends to the theme: labels for screen readers, the drawer, Back, and saving from the disk.

function saveAs(name, text, type) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], {type}));
  link.download = name;
  link.click();
}

addEventListener("DOMContentLoaded", () => {
  const all = selector => [...document.querySelectorAll(selector)];

  for (const button of all(".admonition-title > .toggle-button")) {
    button.setAttribute("aria-label", button.parentElement.textContent.trim());
  }

  // A spoken name must contain the words that a button holds.
  for (const button of all(".search-button-field")) button.removeAttribute("aria-label");
  for (const icon of all(".theme-switch-button .theme-switch")) {
    icon.removeAttribute("title");
    icon.removeAttribute("aria-labelledby");
    icon.querySelector("title")?.remove();
    icon.setAttribute("aria-hidden", "true");
  }

  // On a phone, the page's contents are in a drawer, which would cover the chosen section.
  const drawer = document.getElementById("pst-secondary-sidebar-modal");
  drawer?.addEventListener("click", event => event.target.closest("a[href]") && drawer.close());

  // Back and Reload find open what the reader left open.
  const folds = all(".bd-article :is(.admonition.toggle, details)");
  const isOpen = fold => fold.open ?? !fold.classList.contains("toggle-hidden");
  const key = `open ${location.pathname}`;
  try {
    if (performance.getEntriesByType("navigation")[0]?.type != "navigate") {
      for (const fold of JSON.parse(sessionStorage.getItem(key) ?? "[]").map(i => folds[i])) {
        if (fold && !isOpen(fold)) fold.querySelector("summary, .toggle-button").click();
      }
    }
    addEventListener("pagehide", () => sessionStorage.setItem(key,
      JSON.stringify(folds.flatMap((fold, i) => isOpen(fold) ? [i] : []))));
  } catch {}  // the reader may have forbidden storage

  if (location.protocol != "file:") return;

  // From the disk, a browser shows a file and will not save it. But it will run a script,
  // so each download has a twin that calls saveAs.
  for (const link of all(".dropdown-download-buttons a[href*='_sources/']")) {
    link.addEventListener("click", event => {
      event.preventDefault();
      document.head.appendChild(document.createElement("script")).src = `${link.href}.js`;
    });
  }
  for (const note of all(".run-here span")) {
    note.textContent = "This needs a web address, and you have opened the book from your " +
      "disk. In the book's folder, type “make serve”, and open the address that it prints.";
  }
});
