// The keyboard, the pointer, the buttons and the clipboard, as in a spreadsheet.

import { parse } from "./clipboard.js";
import { canUndo, discard, draft, onChange, redo, undo } from "./draft.js";
import { clear, closeEditor, copied, editor, fillDown, openEditor, paste } from "./editing.js";
import { rowsInView } from "./layout.js";
import { isNew } from "./lines.js";
import { frame, root } from "./page.js";
import { isEditable, moveTo, placeOf, projectUrl, refresh, repaint, view } from "./table.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const FAR = 1e9;
let tabbedFrom = null; // the column to which Enter returns
let isLeaving = false;

export function listen() {
  frame.addEventListener("keydown", (event) => {
    if (event.isComposing || (document.activeElement !== root && event.target !== editor?.input)) return;
    if (editor ? whileEditing(event) : whileMoving(event)) event.preventDefault();
  });
  root.addEventListener("mousedown", press);
  root.addEventListener("mouseover", ({ buttons, target }) => buttons === 1 && !editor && document.activeElement === root && placeOf(target) && moveTo(placeOf(target), { extend: true }));
  root.addEventListener("dblclick", ({ target }) => !editor && placeOf(target) && openEditor({ keep: true }));
  root.addEventListener("wheel", () => closeEditor(), { passive: true });
  window.addEventListener("pagehide", () => closeEditor());
  document.addEventListener("copy", (event) => copy(event));
  document.addEventListener("cut", (event) => copy(event) && isEditable() && clear());
  document.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    const isBlock = editor && event.target === editor.input && parse(text).flat().length > 1 && text.includes("\t");
    if (!text || !isEditable() || !(isBlock || document.activeElement === root)) return;
    event.preventDefault();
    closeEditor({ cancel: true });
    paste(text);
  });
  for (const [id, action] of Object.entries({ undo, redo, discard, "fill-down": fillDown })) $(`#${id}`).on("click", () => (action(), root.focus()));
  onChange.add(drawButtons);
}

function drawButtons() {
  $("#undo").prop("disabled", !canUndo());
  $("#redo").prop("disabled", !draft.undone.length);
  $("#discard").prop("disabled", !draft.typed.size);
}

function copy(event) {
  if (document.activeElement !== root) return false;
  event.clipboardData.setData("text/plain", copied());
  event.preventDefault();
  return true;
}

function press(event) {
  const place = placeOf(event.target);
  if (!place || event.button) return;
  event.preventDefault();
  closeEditor();
  root.focus({ preventScroll: true });
  tabbedFrom = null;
  moveTo(place, { extend: event.shiftKey });
  if (view.lines[place.row].members) fold(view.lines[place.row]);
}

function fold(group) {
  group.isOpen = !group.isOpen;
  refresh();
}

function whileEditing(event) {
  const { key, altKey } = event;
  if (key === "Escape") return closeEditor({ cancel: true }), true;
  if (key === "Enter" && altKey) return editor.input.setRangeText("\n", editor.input.selectionStart, editor.input.selectionEnd, "end"), true;
  if (key !== "Enter" && key !== "Tab" && (editor.keep || !(key in ARROWS))) return false;
  closeEditor();
  return key === "Enter" ? nextRow(event) : whileMoving(event);
}

function nextRow({ shiftKey }) {
  moveTo({ row: view.cursor.row + (shiftKey ? -1 : 1), column: tabbedFrom ?? view.cursor.column });
  tabbedFrom = null;
  return true;
}

/** Whether the key was used. */
function whileMoving(event) {
  const { key, shiftKey } = event;
  const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey; // both together are AltGr, which types
  const { row, column } = view.cursor;
  const line = view.lines[row];
  if (key === "Shift" || !line) return false;
  if (key === "Tab") return tab(shiftKey);
  isLeaving = key === "Escape";

  const [down, right] = ARROWS[key]?.map((by) => by * (isCommand ? FAR : 1)) ??
    { PageUp: [-rowsInView(), 0], PageDown: [rowsInView(), 0], Home: [isCommand ? -FAR : 0, -FAR], End: [isCommand ? FAR : 0, FAR] }[key] ?? [];
  if (down !== undefined) {
    tabbedFrom = null;
    moveTo({ row: row + down, column: column + right }, { extend: shiftKey });
  } else if (isCommand) return command(key.toLowerCase(), shiftKey);
  else if (line.members) return (key === "Enter" || key === " ") && (fold(line), true);
  else if (key === "Enter" && !isNew(line.key) && (!column || !isEditable())) location.assign(projectUrl(line));
  else if (!isEditable()) return false;
  else if (key === "Enter" && tabbedFrom !== null) nextRow(event);
  else if (key === "Enter" || key === "F2") openEditor({ keep: true });
  else if (key === "Delete" || key === "Backspace") clear();
  else return (key.length === 1 || key === "Dead" || key === "Process") && openEditor({ keep: false }), false;
  return true;
}

function tab(isBack) {
  const width = view.columns.length;
  const next = view.cursor.row * width + view.cursor.column + (isBack ? -1 : 1);
  if (isLeaving || !isEditable() || next < 0 || next >= width * view.lines.length) return (isLeaving = false);
  tabbedFrom ??= view.cursor.column;
  moveTo({ row: Math.floor(next / width), column: next % width });
  return true;
}

function command(letter, shiftKey) {
  if (letter === "a") {
    [view.cursor, view.anchor] = [{ row: 0, column: 0 }, { row: view.lines.length - 1, column: view.columns.length - 1 }];
    return repaint(), true;
  }
  const action = isEditable() && { d: fillDown, y: redo, z: shiftKey ? redo : undo }[letter];
  return Boolean(action) && (action(), true);
}
