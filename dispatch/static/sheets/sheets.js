// What is imported is what was previewed, so a choice that has not been read yet holds the import back.
const options = document.querySelector("#options");
options?.addEventListener("change", () => {
  document.querySelector("#confirm button")?.setAttribute("disabled", "");
  options.querySelector("button").classList.add("main");
});
