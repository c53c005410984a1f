// A tap opens a figure large, and another tap, or Escape, closes it.
document.addEventListener("click", (event) => {
  if (!event.target.matches("div.cell_output img")) return;
  const dialog = document.createElement("dialog");
  dialog.className = "zoom";
  dialog.append(event.target.cloneNode());
  dialog.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
});
