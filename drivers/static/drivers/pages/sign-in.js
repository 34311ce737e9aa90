// The token is in the fragment, which browsers do not send. It goes to the server only when the driver taps.
function takeToken() {
  if (!location.hash) return;
  document.getElementById("token").value = location.hash.slice(1);
  document.getElementById("without-link").hidden = true;
}

for (const button of document.querySelectorAll("[data-language-cookie]")) {
  button.addEventListener("click", () => {
    document.cookie = `${button.dataset.languageCookie}=${button.lang}; path=/; max-age=31536000; samesite=lax`;
    if (document.querySelector(".problem")) location.replace(location.pathname);
    else location.reload();
  });
}

addEventListener("hashchange", takeToken);
takeToken();
