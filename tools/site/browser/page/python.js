// Starts Python, and knows why it has not started: JupyterLite would show a spinner for ever.
const PATIENCE = {answer: 15, python: 120};  // seconds

const kernels = new WeakMap();  // every notebook and every restart has its own

function reachable() {
  const settings = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const {pyodideUrl} = settings.litePluginSettings["@jupyterlite/pyodide-kernel-extension:kernel"];
  return fetch(pyodideUrl, {signal: AbortSignal.timeout(1000 * PATIENCE.answer)})
    .then(response => response.ok, () => false);
}

function watch(kernel) {
  const known = {state: "starting"};
  const fail = state => known.state == "starting" && (known.state = state);
  const forget = () => kernels.get(kernel) == known && kernels.delete(kernel);
  reachable().then(ok => ok || fail("unreachable"));
  setTimeout(() => fail("slow"), 1000 * PATIENCE.python);
  // Any answer will do, since this request may wait behind a cell that never ends.
  kernel.requestExecute({code: "", silent: true, store_history: false}).done.catch(() => {});
  kernel.iopubMessage.connect((_, {header}) => {
    if (header.msg_type == "execute_input") known.state = "ready";
  });
  kernel.statusChanged.connect((_, now) => /restarting/.test(now) && forget());
  kernels.set(kernel, known);
  return known;
}

// One of absent, starting, unreachable, slow, busy and ready.
export function state(panel) {
  const kernel = panel.sessionContext.session?.kernel;
  if (!kernel) return "absent";
  if (/restarting/.test(kernel.status) && !kernels.has(kernel)) return "starting";
  const {state} = kernels.get(kernel) ?? watch(kernel);
  return state == "ready" && kernel.status == "busy" ? "busy" : state;
}

// JupyterLab would first typeset the whole notebook, though Python starts on another thread.
export function startEarly(app) {
  app.docRegistry.addWidgetExtension("Notebook", {
    createNew(_, {sessionContext}) {
      // A kernel that starts before the service worker never sees the list of files.
      if (navigator.serviceWorker && !navigator.serviceWorker.controller) return;
      sessionContext.kernelPreference = {...sessionContext.kernelPreference, name: "python"};
      sessionContext.initialize();
    },
  });
}
