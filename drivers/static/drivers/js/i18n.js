// Django's catalogs for every language come with the page, so a driver can switch with no signal.
export const setup = JSON.parse(document.getElementById("setup").textContent);

const YEAR_S = 365 * 24 * 3600;

export let language = preferred();
document.documentElement.lang = language;

function preferred() {
  const cookie = document.cookie.split("; ").find((pair) => pair.startsWith(`${setup.languageCookie}=`));
  const wishes = [cookie?.split("=")[1] ?? "", ...navigator.languages].map((tag) => tag.split("-")[0]);
  return wishes.find((code) => code in setup.languages) ?? "en";
}

export function chooseLanguage(code) {
  language = document.documentElement.lang = code;
  document.cookie = `${setup.languageCookie}=${code}; path=/; max-age=${YEAR_S}; samesite=lax`;
}

export function gettext(message, values = {}) {
  const translated = setup.languages[language].catalog[message] ?? message;
  return translated.replace(/%\((\w+)\)s/g, (_, name) => values[name]);
}
