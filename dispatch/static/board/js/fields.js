// The inputs of a dialog. A field with `when` is shown, and sent, only while that holds of the others.
import { element, h } from "./dom.js";

const labelled = (label, input, hint) =>
  h("label.field", null, h("span", null, label), input, hint && h("small", null, hint));

export const text = (name, label, { hint, when, ...attributes } = {}) => ({
  when,
  node: labelled(label, h("input", { name, autocomplete: "off", ...attributes }), hint),
});

/** `options` are [value, label]. */
export const select = (name, label, options, { chosen, when } = {}) => ({
  when,
  node: labelled(
    label,
    h(
      "select",
      { name },
      options.map(([value, words]) => h("option", { value, selected: value === chosen }, words)),
    ),
  ),
});

export const tick = (name, label, { checked, when } = {}) => ({
  when,
  node: h("label.choice", null, h("input", { type: "checkbox", name, checked }), h("span", null, label)),
});

/** `options` are [value, label, explanation]. */
export const choice = (name, legend, options, chosen) => ({
  node: h(
    "fieldset",
    null,
    h("legend", null, legend),
    options.map(([value, label, more]) =>
      h(
        "label.choice",
        null,
        h("input", { type: "radio", name, value, checked: value === chosen }),
        h("span", null, label, h("small", null, more)),
      ),
    ),
  ),
});

export class Fields {
  constructor(form, container, fields) {
    this.form = form;
    this.fields = fields.map(({ node, when }) => ({ node: element(node), when }));
    container.replaceChildren(...this.fields.map(({ node }) => node));
  }

  /** Also shows and hides the fields that depend on others. */
  values() {
    const read = () => Object.fromEntries(new FormData(this.form));
    for (const { node, when } of this.fields.filter((field) => field.when)) {
      node.hidden = node.querySelector("[name]").disabled = !when(read());
    }
    return read();
  }
}
