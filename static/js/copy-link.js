// Browsers offer the clipboard only over HTTPS or on this computer, so the link is selected too.

$("#copy").on("click", async () => {
  const [link, status] = [$("#link").trigger("select"), $("#copied")];
  try {
    await navigator.clipboard.writeText(link.val());
    status.text(status.data("done"));
  } catch {
    status.text(status.data("failed"));
  }
});
