const link = document.getElementById("link");
const [copy, share, print] = ["copy", "share", "print"].map((id) => document.getElementById(id));

link.addEventListener("focus", () => link.select());
copy.hidden = !navigator.clipboard;
copy.addEventListener("click", async () => {
  await navigator.clipboard.writeText(link.value);
  copy.textContent = "Copied";
});
share.hidden = !navigator.share;
// Closing the share sheet rejects the promise, and is no fault.
share.addEventListener("click", () => navigator.share({ url: link.value }).catch(() => {}));
print.addEventListener("click", () => window.print());
// Reloading would post again, and the new link would replace the one that was just sent.
history.replaceState(null, "", location.pathname);
