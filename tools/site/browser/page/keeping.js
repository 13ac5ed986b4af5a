// Saves each edit as it is made, and keeps two tabs from overwriting each other's.
import {freeName} from "./files.js";

const EVERY = 500;  // milliseconds between looks for an edit

const kept = new Map();  // the keeper of each open notebook
const otherTabs = new BroadcastChannel(`saved in ${location.pathname}`);

// What the reader wrote, without what the cells printed.
const writing = cells => JSON.stringify(cells.map(x => [x.cell_type, [x.source].flat().join("")]));
// A browser has no locks for a plain http address.
const alone = (name, work) => navigator.locks ? navigator.locks.request(name, work) : work();

class Keeper {
  constructor(contents, context, tell) {
    Object.assign(this, {contents, context, tell, queue: Promise.resolve()});
    // Every save comes this way, so JupyterLab need not ask whose version to throw away.
    this.write = context.save.bind(context);
    context.save = () => this.save();
    context.lastModifiedCheckMargin = Infinity;
    this.agree(this.mine);
    this.recover();
  }

  get mine() {
    return writing(this.context.model.sharedModel.cells);
  }

  get key() {
    return `unsaved ${location.pathname} ${this.context.path}`;
  }

  // Notes what this tab and the browser's storage last had in common.
  agree(text, modified = this.context.contentsModel.last_modified) {
    this.agreed = this.tried = text;
    this.modified = modified;
  }

  save() {
    this.tried = this.mine;
    return this.queue = this.queue.then(() => alone(this.key, () => this.reconcile())).catch(() =>
      this.tell(`This browser could not keep ${this.context.path}. Save a copy before you leave.`));
  }

  async reconcile() {
    const {contents, context} = this, {path} = context;
    if (!kept.has(context)) return;
    if ((await contents.get(path, {content: false})).last_modified != this.modified) {
      const {content, last_modified} = await contents.get(path, {content: true});
      const theirs = writing(content.cells);
      if (theirs != this.agreed && theirs != this.mine) {
        if (this.mine == this.agreed) {
          context.model.fromJSON(content);  // context.revert() would wait, and a key could be lost
          context.model.dirty = false;
          return this.agree(this.mine, last_modified);
        }
        const name = await freeName(contents, path);
        await contents.save(name, {name: name.split("/").pop(), type: "notebook", format: "json", content});
        this.tell(`${path} was edited in another tab too. That version is kept as ${name}, ` +
          "in the list of files.");
        context.model.dirty = true;
      }
    }
    const text = this.mine, edited = text != this.agreed;
    if (!edited && !context.model.dirty) return;
    await this.write();
    this.agree(text);
    if (edited) otherTabs.postMessage(path);
  }

  // A page that is closing cannot wait for a save, but it can leave a note. Outputs would not fit.
  leaveNote() {
    if (this.mine == this.agreed) return;
    const cells = this.context.model.toJSON().cells.map(x => x.outputs ? {...x, outputs: []} : x);
    localStorage.setItem(this.key, JSON.stringify({agreed: this.agreed, cells}));
  }

  async recover() {
    const note = JSON.parse(localStorage.getItem(this.key));
    if (!note) return;
    const stored = this.context.model.toJSON();
    const same = cell => stored.cells.find(x => x.id == cell.id && writing([x]) == writing([cell]));
    this.context.model.fromJSON({...stored, cells: note.cells.map(x => same(x) ?? x)});
    Object.assign(this, {agreed: note.agreed, modified: null});
    await this.save();
    if (this.agreed != note.agreed) localStorage.removeItem(this.key);
  }
}

export function keep(app, context, tell) {
  if (kept.has(context) || !context.isReady || context.discarded) return;
  kept.set(context, new Keeper(app.serviceManager.contents, context, tell));
  context.disposed.connect(() => kept.delete(context));
}

export const saveAll = () => Promise.all([...kept.values()].map(keeper => keeper.save()));

export async function discard(context) {
  const {contents} = kept.get(context);
  await saveAll();  // so that there is a copy to delete, and no question on leaving
  context.discarded = kept.delete(context);
  await contents.delete(context.path);
  context.model.dirty = false;
  otherTabs.postMessage(context.path);
}

setInterval(() => kept.forEach(keeper => keeper.mine == keeper.tried || keeper.save()), EVERY);
otherTabs.onmessage = saveAll;
document.addEventListener("visibilitychange", saveAll);
addEventListener("pagehide", () => kept.forEach(keeper => keeper.leaveNote()));
// Back has brought the page to life again, edits and all.
addEventListener("pageshow", () => kept.forEach(keeper => localStorage.removeItem(keeper.key)));
