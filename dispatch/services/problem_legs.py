"""A problem's matrices as legs. There is one for each pair of sites, so few may become model instances."""

from collections.abc import Iterator, Sequence

import numpy as np

import optimizer
from dispatch.models import Leg, Site
from dispatch.models.base import Range

_FIGURES = ("km", "minutes", "road_factor")


class ProblemLegs:
    """`sites` are the saved rows, in the problem's order."""

    FIELDS = ("origin", "destination", *_FIGURES)

    def __init__(self, problem: optimizer.Problem, sites: Sequence[Site]) -> None:
        self._sites = sites
        self._index = {site.pk: index for index, site in enumerate(sites)}
        km = np.asarray(problem.km, dtype=float)
        factors = np.ones_like(km) if problem.road_factor is None else problem.road_factor
        self._matrices = {"km": km, "minutes": problem.minutes.astype(np.int64), "road_factor": factors}
        self._is_new = ~np.eye(len(sites), dtype=bool)
        self._outdated: list[int] = []
        self._compare_with_stored()

    def out_of_range(self) -> Iterator[Leg]:
        is_sound = np.ones_like(self._is_new)
        for limit in Leg._meta.constraints:
            if isinstance(limit, Range):
                values = self._matrices[limit.field]
                is_sound &= (limit.least <= values) & (values <= limit.most)
        np.fill_diagonal(is_sound, True)
        return (self._filled(Leg(), i, j) for i, j in np.argwhere(~is_sound))

    def changed(self) -> list[Leg]:
        """The stored legs that differ from the problem's, with its values."""
        legs = Leg.objects.in_bulk(self._outdated).values()
        return [
            self._filled(leg, self._index[leg.origin_id], self._index[leg.destination_id]) for leg in legs
        ]

    def new(self) -> Iterator[tuple[float, ...]]:
        """The values of `FIELDS`, for each pair that has no leg yet."""
        ids = np.array(list(self._index))
        for i, site in enumerate(self._sites):
            columns = (ids, *(matrix[i] for matrix in self._matrices.values()))
            for values in zip(*(column[self._is_new[i]].tolist() for column in columns), strict=True):
                yield site.pk, *values

    def _compare_with_stored(self) -> None:
        for i, site in enumerate(self._sites):
            wanted = list(zip(*(matrix[i].tolist() for matrix in self._matrices.values()), strict=True))
            stored = site.legs_out.values_list("pk", "destination", "source", *_FIGURES)
            for pk, destination, source, *figures in stored:
                if (j := self._index.get(destination)) is not None:
                    self._is_new[i, j] = False
                    if source != Leg.Source.ENTERED or tuple(figures) != wanted[j]:
                        self._outdated.append(pk)

    def _filled(self, leg: Leg, i: int, j: int) -> Leg:
        leg.origin, leg.destination, leg.source = self._sites[i], self._sites[j], Leg.Source.ENTERED
        for name, matrix in self._matrices.items():
            setattr(leg, name, matrix[i, j].item())
        return leg
