// What the board's pages need besides the live board itself.
document.querySelector("[data-print]")?.addEventListener("click", () => print());

// Typing a date passes through other dates, so it takes the calendar or the Enter key to go there.
const picker = document.getElementById("other-day");
let typedAt = -Infinity;
const go = () => picker.value && picker.checkValidity() && location.assign(`/board/${picker.value}/`);
picker?.addEventListener("keydown", (event) => (event.key === "Enter" ? go() : (typedAt = event.timeStamp)));
picker?.addEventListener("change", (event) => event.timeStamp - typedAt > 100 && go());
