// A file that is opened or dropped. Python says what it is.
import { openInTurn, withProgress } from "./activity.js";
import { check } from "./certificates.js";
import { byId, notify } from "./dom.js";
import { tryFile } from "./instances.js";
import { changed, open } from "./table.js";
import { subject, update, work } from "./work.js";

const MOST_MIB = 32;
const picker = byId("picker");

const inBase64 = (file) =>
  new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(reader.result?.replace(/^data:.*?(,|$)/, ""));
    reader.readAsDataURL(file);
  });

async function take(given, expected) {
  const { name, size } = given;
  if (size > MOST_MIB * 2 ** 20) return notify(`${name} is larger than the ${MOST_MIB} MiB that this page takes. Use the command line.`);
  const file = { name, base64: await inBase64(given) };
  if (file.base64 === undefined) return notify(`${name} could not be read. Choose a file, and not a folder.`);
  const { kind, text, error } = expected ? { kind: expected } : await withProgress({ kind: "identify", file });
  if (error) return notify(error);
  if (kind === "certificate") return check(file);
  if (kind === "instance") return tryFile(file);
  if (kind === "table") return open({ ...work, table: text });
  if (kind === "assignment") return setAssignment(text);
  update({ problems: { ...work.problems, [name]: text } });
  changed();
  notify(`${name} defines a problem. A table can now name it as its source or its target.`);
}

// A link gets the students' copy, which lacks the teacher's comments.
async function setAssignment(assignment) {
  const { starter, copy, error } = await withProgress({ kind: "sheet", work: { ...subject(), assignment } });
  return error ? notify(error) : open({ table: starter, assignment: copy, problems: work.problems });
}

function takeAll(files, expected) {
  for (const file of files) openInTurn(() => take(file, expected));
}

for (const opener of document.querySelectorAll("[data-opens]")) {
  opener.onclick = () => {
    picker.dataset.expected = opener.dataset.opens;
    picker.click();
  };
}
picker.onchange = () => {
  takeAll(picker.files, picker.dataset.expected);
  picker.value = "";
};

// These come before the editor's own, which would paste the file's text.
function whileDragging(type, act) {
  const listener = (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("is-dropping", type === "dragover");
    act?.(event);
  };
  addEventListener(type, listener, true);
}
whileDragging("dragover");
whileDragging("dragleave");
whileDragging("drop", ({ dataTransfer, target }) => {
  // A damaged certificate may no longer say that it is one.
  takeAll(dataTransfer.files, target.closest("#certificate-panel") && "certificate");
});
