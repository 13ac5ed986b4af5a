// A bar above JupyterLite. It says whether Python has started, and what to do if it cannot:
// JupyterLite itself would show a spinner for ever.
(async () => {
  const PATIENCE = {page: 60, answer: 15, python: 120};  // seconds
  const KIT = "or run the chapter on your own computer with the course kit, " +
    "which the book's opening page offers.";
  const NO_NETWORK = "Python could not be downloaded. Connect to the internet and reload " +
    `this page, ${KIT}`;
  const SLOW = "Python has not started yet. On a slow connection, wait. Otherwise check " +
    `your connection and reload this page, ${KIT}`;

  const bar = document.createElement("aside");
  bar.id = "book-bar";
  bar.setAttribute("aria-label", "The book");
  bar.innerHTML = `<a href="../../index.html">Back to the book</a><p role="status"></p>
    <button hidden>Run all</button><button hidden>Save a copy</button>
    <button hidden>Start afresh</button>`;
  document.body.prepend(bar);
  const [back, status, run, save, afresh] = bar.children;
  const say = (state, words) => {
    bar.dataset.state = state;
    status.textContent = words;
  };
  const pause = seconds => new Promise(resolve => setTimeout(resolve, 1000 * seconds));
  const stopSpinner = () => document.getElementById("jupyterlite-loading-indicator")?.remove();
  new ResizeObserver(() => {
    document.documentElement.style.setProperty("--book-bar", `${bar.offsetHeight}px`);
    dispatchEvent(new Event("resize"));
  }).observe(bar);

  if (location.protocol == "file:") {
    stopSpinner();
    return say("fault", "A browser will not start Python from a file on your disk. In the " +
      `book's folder, type "make serve" and open the address that it prints, ${KIT}`);
  }

  say("starting", "Opening the notebook.");
  const late = setTimeout(() => {
    stopSpinner();
    say("fault", `The notebook has not opened. Check your connection and reload this page, ${KIT}`);
  }, 1000 * PATIENCE.page);
  while (!window.jupyterapp) await pause(0.1);
  const app = window.jupyterapp;
  await app.restored;
  clearTimeout(late);

  const settings = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const {pyodideUrl} = settings.litePluginSettings["@jupyterlite/pyodide-kernel-extension:kernel"];
  const reachable = () => fetch(pyodideUrl, {signal: AbortSignal.timeout(1000 * PATIENCE.answer)})
    .then(response => response.ok, () => false);
  const editions = await fetch("editions.json", {cache: "no-cache"})
    .then(response => response.json()).catch(() => ({}));

  // What is known of each kernel, since every notebook and every restart has its own.
  const kernels = new WeakMap();
  const watch = kernel => {
    const known = {state: "starting", words: "Python is starting. The first visit " +
      "downloads about 70 MB. You can read and edit meanwhile."};
    const fault = words => known.state == "ready" || Object.assign(known, {state: "fault", words});
    const check = async () => await reachable() || fault(NO_NETWORK);
    check();
    pause(PATIENCE.python).then(() => known.state == "fault" || fault(SLOW));
    kernel.requestExecute({code: "", silent: true, store_history: false}).done.then(
      () => known.state = "ready", () => kernels.delete(kernel));
    kernel.statusChanged.connect((_, now) => /restarting/.test(now) && kernels.delete(kernel));
    kernels.set(kernel, known);
    return known;
  };

  const current = () => app.shell.currentWidget?.context;
  const update = () => {
    const {path, model, isReady, sessionContext} = current() ?? {};
    const isNotebook = Boolean(path?.endsWith(".ipynb")), isChapter = Object.hasOwn(editions, path);
    run.hidden = save.hidden = !isNotebook;
    afresh.hidden = !isChapter;
    back.href = isChapter ? `../../book/${path.replace(/ipynb$/, "html")}` : "../../index.html";
    if (!isNotebook) return ["idle", "Choose a notebook from the list of files."];
    // JupyterLite drops the path from the address, and a reload would then open nothing.
    const query = `?path=${encodeURIComponent(path)}`;
    if (location.search != query) history.replaceState(null, "", query);
    const kernel = sessionContext.session?.kernel;
    if (!kernel) return ["starting", "Python is not running yet."];
    const {state, words} = kernels.get(kernel) ?? watch(kernel);
    if (state != "ready") return [state, words];
    if (kernel.status == "busy") return ["busy", "Python is working."];
    if (isChapter && isReady && model.getMetadata("edition") != editions[path]) {
      return ["old", "The book has a newer version of this chapter than the one kept in this " +
        "browser. To get it, save a copy of your work, and start afresh."];
    }
    return [state, "Python is ready. Change a number, and run all. Your edits stay in this browser."];
  };
  setInterval(() => {
    const [state, words] = update();
    if (words != status.textContent) say(state, words);
  }, 300);

  // JupyterLite would catch a slider's arrow keys on their way down, for its own shortcuts.
  addEventListener("keydown", event => {
    const forSlider = event.target.closest?.(".slider-figure") && event.key.startsWith("Arrow");
    if (forSlider) event.stopPropagation();
  }, true);

  run.onclick = () => app.commands.execute("notebook:run-all-cells");
  save.onclick = async () => {
    const context = current(), link = document.createElement("a");
    await context.save();
    // JupyterLite's own download would give an edited notebook a random name.
    const text = JSON.stringify(context.model.toJSON(), null, 1);
    link.href = URL.createObjectURL(new Blob([text], {type: "application/x-ipynb+json"}));
    link.download = context.path.split("/").pop();
    link.click();
  };
  afresh.onclick = async () => {
    const context = current();
    if (!confirm(`Discard your changes to ${context.path}, and return to the book's version?`)) return;
    await context.save();  // so that there is a copy to delete, and no question on leaving
    await app.serviceManager.contents.delete(context.path);
    location.href = `index.html?path=${encodeURIComponent(context.path)}`;
  };
})();
