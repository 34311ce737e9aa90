from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from dispatch.admin.coordinates import Doubt, Position, doubt_about, parse_position
from dispatch.admin.edit_form import EditForm
from dispatch.models import Site

SWAPPED = _("Latitude and longitude look swapped. Try %(position)s.")


class PositionField(forms.CharField):
    def clean(self, value: Any) -> Position | None:
        text = super().clean(value)
        if not text:
            return None
        position = parse_position(text)
        if position is None:
            raise ValidationError(
                _(
                    "Enter latitude and longitude, such as 16.4322, 102.8236. "
                    "A short map link does not hold them: open it and copy the full address."
                )
            )
        if position.on_earth:
            return position
        if position.swapped.on_earth:
            raise ValidationError(SWAPPED % {"position": position.swapped})
        raise ValidationError(_("Latitude runs from -90 to 90, and longitude from -180 to 180."))


class SiteForm(EditForm):
    position = PositionField(
        label=_("Position"),
        required=False,
        max_length=2000,
        widget=forms.TextInput({"class": "vTextField", "autocomplete": "off"}),
        help_text=_("Paste latitude and longitude or a map link, or click on the map."),
    )
    # Shown only once there is a doubt to answer.
    position_is_right = forms.BooleanField(
        label=_("This position is right"), required=False, widget=forms.HiddenInput
    )
    error_fields = {"lat": "position", "lon": "position"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        site = self.instance
        self.initial["position"] = "" if site.lat is None else str(Position(site.lat, site.lon))

    def clean(self) -> None:
        super().clean()
        typed = self.cleaned_data
        # Left alone, a position keeps the decimals that the form does not show.
        if "position" not in typed or self["position"].data == self.initial["position"]:
            return
        position = typed["position"]
        self.instance.lat, self.instance.lon = position or (None, None)
        # The model has its own words for 0, 0.
        if position and any(position) and not typed["position_is_right"]:
            self._question(position)

    def _question(self, position: Position) -> None:
        others: Any = Site.objects.exclude(pk=self.instance.pk).exclude(lat=None).values_list("lat", "lon")
        if doubt := doubt_about(position, [Position(*other) for other in others]):
            self.fields["position_is_right"].widget = forms.CheckboxInput()
            self.add_error("position", _explain(doubt, position))


def _explain(doubt: Doubt, position: Position) -> str:
    sentences = [_("This is %(km)s km from the nearest other site.") % {"km": f"{doubt.km:,.0f}"}]
    if doubt.suggestion == position.swapped:
        sentences.append(SWAPPED % {"position": doubt.suggestion})
    elif doubt.suggestion:
        sentences.append(_("A minus sign looks wrong. Try %(position)s.") % {"position": doubt.suggestion})
    return " ".join([*sentences, str(_("If it is right, tick the box below and save again."))])
