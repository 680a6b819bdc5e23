// The dialog that lists the visitor's programs, to reopen, rename or delete.

import { button, byId, element, find, onClick } from "./elements.ts";
import { titleOf, type Programs } from "./programs.ts";
import type { Shelved } from "./shelf.ts";

export function setUpMyPrograms(programs: Programs): void {
  const dialog = find("mine", HTMLDialogElement);

  function open(program: Parameters<Programs["open"]>[0]): void {
    dialog.close();
    programs.open(program);
  }

  /** Turns a row into a question. Either answer brings the list back. */
  function ask(row: HTMLElement, question: HTMLElement, verb: string, act: () => void): void {
    const [form, cancel] = [element("form", ""), button("Cancel", list)];
    form.append(question, element("button", verb, "primary"), cancel);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      act();
      list();
    });
    row.replaceChildren(form);
    (question instanceof HTMLInputElement ? question : cancel).focus();
  }

  function rowOf(program: Shelved): HTMLElement {
    const [row, title] = [element("li", ""), titleOf(program)];
    const opener = button("", () => open({ id: program.id }));
    const when = new Date(program.edited).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    opener.append(element("b", title), element("span", programs.shelf.unsaved.has(program.id) ? "Not saved: only this tab has it" : when));
    const field = Object.assign(element("input", ""), { value: program.name, placeholder: title, ariaLabel: "Name" });
    row.append(
      opener,
      button("Rename", () => ask(row, field, "Rename", () => programs.rename(program, field.value.trim()))),
      button("Delete", () => ask(row, element("span", `Delete “${title}” for good?`), "Delete", () => programs.remove(program.id))),
    );
    return row;
  }

  function list(): void {
    const rows = programs.shelf.all().map(rowOf);
    byId("mine-list").replaceChildren(...rows);
    byId("mine-empty").hidden = rows.length > 0;
    byId("new").focus();
  }

  onClick("new", () => open({ name: "", text: "", strategy: undefined }));
  onClick("my-programs", () => {
    list();
    dialog.showModal();
  });
}
