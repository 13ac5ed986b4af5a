// Brings a file from the reader's computer into the browser, and takes a notebook back out.

// The path, or else the first of "name (2).ipynb" and so on that no file has.
export async function freeName(contents, path) {
  for (let count = 1; ; count++) {
    const name = count == 1 ? path : path.replace(/(\.[^./]*)?$/, ` (${count})$1`);
    if (!await contents.get(name, {content: false}).catch(() => null)) return name;
  }
}

async function asNotebook(file) {
  const content = JSON.parse(await file.text());
  // Lists of lines would break JupyterLite's table of contents.
  for (const cell of content.cells) cell.source = [cell.source].flat().join("");
  return {type: "notebook", format: "json", content};
}

async function asData(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const content = btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join(""));
  return {type: "file", format: "base64", content};
}

async function bring(app, file, tell) {
  const {contents} = app.serviceManager;
  // JupyterLite reads a name as part of an address. Mail may add an ending to a notebook's.
  const wanted = file.name.replace(/[%#?:]/g, "_").replace(/\.ipynb(\.json|\.txt)?$/i, ".ipynb");
  const isNotebook = wanted.endsWith(".ipynb");
  if (/\.zip$/i.test(wanted)) return tell(`Unzip ${file.name} first, and open the notebook in it.`);
  const model = await (isNotebook ? asNotebook : asData)(file).catch(() => null);
  if (!model) return tell(`${file.name} cannot be read as a notebook. Download it again.`);
  const name = await freeName(contents, wanted);
  await contents.save(name, {name, ...model});
  if (isNotebook) await app.commands.execute("docmanager:open", {path: name});
  if (name != wanted) {
    tell(`This one is called ${name}, since the list of files already has ${wanted}, ` +
      "with any work that you did in it.");
  } else if (!isNotebook) {
    tell(`${name} is in the list of files. ` + (isSecureContext ? "A cell can read it by that name." :
      "At this plain http address a cell cannot read it: paste its data into the cell."));
  }
}

export function choose(app, tell) {
  const input = Object.assign(document.createElement("input"), {type: "file"});
  input.onchange = () => bring(app, input.files[0], tell)
    .catch(error => tell(`This browser could not keep ${input.files[0].name}: ${error.message}`));
  input.click();
}

// JupyterLite's own download would give an edited notebook a random name.
export function download(context) {
  const text = JSON.stringify(context.model.toJSON(), null, 1), link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], {type: "application/x-ipynb+json"}));
  link.download = context.path.split("/").pop();
  link.click();
}
