// The bar above JupyterLite: its words and its buttons. It is no module, since a page opened
// from the disk may not load one, and must still be told what to do.
(async () => {
  const PATIENCE = 60;  // seconds for the page to open
  const KIT = "or run the chapter on your own computer with the course kit, " +
    "which the book's opening page offers.";
  const WORDS = {
    disk: "A browser will not start Python from a file on your disk. In the book's folder, " +
      `type "make serve" and open the address that it prints, ${KIT}`,
    late: `The notebook has not opened. Check your connection and reload this page, ${KIT}`,
    idle: "Choose a notebook from the list of files, or open a file that you were sent.",
    absent: "Python is not running yet.",
    starting: "Python is starting. The first visit downloads about 60 MB. " +
      "You can read and edit meanwhile.",
    unreachable: "Python could not be downloaded. Connect to the internet and reload " +
      `this page, ${KIT}`,
    slow: "Python has not started yet. On a slow connection, wait. Otherwise check " +
      `your connection and reload this page, ${KIT}`,
    busy: "Python is working. If a cell never ends, press Stop: your edits are kept.",
    failed: "A cell failed, and nothing after it was run. Mend it, and run all.",
    old: "The book has a newer version of this chapter than the one kept in this " +
      "browser. To get it, save a copy of your work, and start afresh.",
    ready: "Python is ready. Change a number, and run all. Your edits stay in this browser.",
    own: "Python is ready. Your edits stay in this browser. To hand them in, save a copy.",
  };
  const FAULTS = ["disk", "late", "unreachable", "slow"];

  const bar = document.getElementById("book-bar");
  const [back, status, notice, help] =
    ["a", "[role=status]", "[role=alert]", "dialog"].map(x => bar.querySelector(x));
  const buttons = Object.fromEntries([...bar.querySelectorAll("[name]")].map(x => [x.name, x]));
  const say = (state, detail = "") => {
    bar.dataset.state = FAULTS.includes(state) ? "fault" : state;
    const words = `${WORDS[state]} ${detail}`.trim();
    if (words != status.textContent) status.textContent = words;
  };
  // Unlike the status, this stays until it has been read.
  const tell = words => {
    notice.hidden = false;
    notice.firstChild.textContent = words;
  };
  const giveUp = state => {
    document.getElementById("jupyterlite-loading-indicator")?.remove();
    say(state);
  };
  buttons.dismiss.onclick = () => notice.hidden = true;
  buttons.help.onclick = () => help.showModal();
  new ResizeObserver(() => {
    document.documentElement.style.setProperty("--book-bar", `${bar.offsetHeight}px`);
    dispatchEvent(new Event("resize"));
  }).observe(bar);

  if (location.protocol == "file:") return giveUp("disk");
  // An iPad calls itself a Macintosh.
  if (/iPad|Macintosh/.test(navigator.userAgent) && navigator.maxTouchPoints > 1) {
    tell("This version of Python is reported to crash on iPads. If it does, use a laptop, or " +
      "Google Colab with the course kit, which the book's opening page offers.");
  } else if (!isSecureContext) {
    tell("At this plain http address, cells cannot use the list of files. To keep a file " +
      "that a cell saves, download it by the link under that cell.");
  }

  status.textContent = "Opening the notebook.";
  const late = setTimeout(() => giveUp("late"), 1000 * PATIENCE);
  const [files, keeping, phone, python, running, typing] = await Promise.all(
    ["files", "keeping", "phone", "python", "running", "typing"].map(x => import(`./${x}.js`)));
  const editions = await fetch("editions.json", {cache: "no-cache"})
    .then(response => response.json()).catch(() => ({}));
  while (!window.jupyterapp) await new Promise(resolve => setTimeout(resolve, 100));
  const app = window.jupyterapp;
  python.startEarly(app);
  await app.started;

  const isNotebook = panel => Boolean(panel?.context?.model.cells);
  const current = () => isNotebook(app.shell.currentWidget) ? app.shell.currentWidget : null;
  const isChapter = panel => Object.hasOwn(editions, panel?.context.path);
  const stateOf = panel => {
    if (!panel) return "idle";
    const {path, model, isReady} = panel.context, state = python.state(panel);
    if (state != "ready") return state;
    if (running.failure(panel)) return "failed";
    if (!isChapter(panel)) return "own";
    return isReady && model.getMetadata("edition") != editions[path] ? "old" : state;
  };
  const update = () => {
    const panel = current(), path = panel?.context.path;
    if (panel) {
      clearTimeout(late);
      keeping.keep(app, panel.context, tell);
      running.watch(panel);
      // JupyterLite drops the path from the address, and a reload would then open nothing.
      const query = `?path=${encodeURIComponent(path)}`;
      if (location.search != query) history.replaceState(null, "", query);
    }
    const state = stateOf(panel);
    say(state, state == "failed" ? running.failure(panel).words : "");
    buttons.run.hidden = buttons.save.hidden = !panel;
    buttons.stop.hidden = state != "busy";
    buttons.show.hidden = state != "failed";
    buttons.open.hidden = false;
    buttons.afresh.hidden = !isChapter(panel);
    back.href = isChapter(panel) ? `../../book/${path.replace(/ipynb$/, "html")}` : "../../index.html";
    phone.fit(app.shell);
  };
  app.shell.currentChanged.connect(update);
  typing.assist(current);

  back.onclick = async event => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    await keeping.saveAll();
    location.href = back.href;
  };
  buttons.run.onclick = () => running.runAll(app, current());
  buttons.show.onclick = () => running.showFailure(current());
  buttons.stop.onclick = () => current().sessionContext.restartKernel();
  buttons.open.onclick = () => files.choose(app, tell);
  buttons.save.onclick = () => files.download(current().context);
  buttons.afresh.onclick = async () => {
    const {context} = current();
    if (!confirm(`Discard your changes to ${context.path}, and return to the book's version?`)) return;
    await keeping.discard(context);
    location.reload();
  };

  await app.restored;
  clearTimeout(late);
  setInterval(update, 300);
})();
