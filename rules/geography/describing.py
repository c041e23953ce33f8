"""From a place in words to one spot, or to a question."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice

from rules.geography.choices import MOST_CHOICES, Spot, WhichPlace, which_place
from rules.geography.county import County, counties, says_county
from rules.geography.estimate import Estimate, middle_of
from rules.geography.home import Home
from rules.geography.mentions import Mention, Role, guesses_in, mentions_in
from rules.geography.offsets import Offset
from rules.geography.places import Kind, place_names, places_named
from rules.geography.qualifiers import names_another_state, take_counties, take_last_county
from rules.geography.weighing import estimates_of, exactness, is_reliable, likely
from rules.geography.wildlands import towns_around
from rules.geography.words import BREAK, names_a_street, words_of
from rules.refusal import Refusal, did_you_mean

WAYS = "a town (Wrightwood), a county (Kern County) or coordinates (34.19,-118.10)"
_MOST_MENTIONS = 6


@dataclass(frozen=True)
class _Description:
    text: str
    words: list[str]
    named: list[County]  # in the text, and checked against the map
    typed: County | None  # apart from the text, and standing whatever the map says
    home: Home | None

    @property
    def counties(self) -> list[County]:
        return self.named or ([self.typed] if self.typed else [])

    @property
    def county_names(self) -> list[str]:
        return [county.name for county in self.counties]

    def ask(self, message: str, spots: Iterable[Spot]) -> WhichPlace:
        return which_place(f'"{self.text}" {message}', self.text, spots)

    def spots(self, estimates: Iterable[Estimate]) -> Iterator[Spot]:
        """Each once, and only then the far side of the region's line from each."""
        few = list(islice({e.point: e for e in estimates}.values(), MOST_CHOICES))
        yield from (estimate.spot for estimate in few)
        for estimate in few:
            yield from islice(estimate.sides(self.home), 1, None)


def spot_described(text: str, typed: County | None, home: Home | None) -> Spot:
    words, named = take_counties(words_of(text))
    if len(named) > 1:
        raise which_place(f'"{text}" names several counties.', text, map(middle_of, named))
    place = _with_last_county(_Description(text, words, named, typed, home))
    if names_another_state(place.words) and not place.counties:
        raise _unknown(text)
    mentions = mentions_in(place.words)
    if len(mentions) > _MOST_MENTIONS:
        raise Refusal(f'"{text}" names too many towns. Give the nearest one.', "place")
    if estimate := _relied_on(place, mentions):
        return _checked(place, estimate)
    return _without_a_town(place, mentions)


def _with_last_county(place: _Description) -> _Description:
    """A closing `, Riverside` is the county after a town, and the city after a street."""
    words, county = take_last_county(place.words)
    if not county or place.named:
        return place
    as_county = replace(place, words=words, named=[county])
    towns = estimates_of([mention for mention in mentions_in(words) if mention.firm])
    if any(town.spot_in(county.name) for town in towns[:MOST_CHOICES]):
        return as_county
    if county.name == "Nevada" and not place.typed:  # Reno, Nevada
        return place
    if not places_named(county.name) or any(town.place.kind != Kind.LOCALITY for town in towns):
        return as_county
    if names_a_street(words):
        return replace(place, words=[*words, BREAK, *words_of(county.name)])
    guesses = [e for e in estimates_of(list(guesses_in(words))) if e.place.county == county.name]
    city = estimates_of(mentions_in(words_of(county.name)))[:1]
    spots = [estimate.spot for estimate in guesses[:3] + city]
    raise place.ask("is not on the map. Which is nearest?", [*spots, middle_of(county)])


def _relied_on(place: _Description, mentions: list[Mention]) -> Estimate | None:
    """The most exact of the towns named, if they all point to the same area."""
    given = mentions, place.county_names, place.home
    readings = [likely(mention, *given) for mention in mentions if mention.firm]
    sure = [r[0] for r in readings if len(r) == 1 and is_reliable(r[0], *given)]
    if not sure:
        corners = estimates_of([mention for mention in mentions if mention.role == Role.CORNER])
        sure = [e for e in corners if e.place.county in place.county_names and not readings][:2]
    if not sure:
        return None
    best = max(sure, key=exactness)
    telling = [e for e in sure if e.place.kind != Kind.LOCALITY or e.mention.role == Role.NEAR]
    if not all(map(best.agrees_with, telling)):
        raise place.ask("names towns that are far apart. Which is it?", place.spots(sure))
    if "not" in place.words:
        raise place.ask("says where it is not. Where is it?", place.spots(sure))
    return best


def _checked(place: _Description, estimate: Estimate) -> Spot:
    """Against the county if there is one, and otherwise against the region's line."""
    if not place.counties:
        sides = list(estimate.sides(place.home))
        if len(sides) > 1:
            raise place.ask("could be on either side of the region's line. Which county?", sides)
        return estimate.spot
    if not place.named:
        return estimate.spot
    county = place.named[0]
    if spot := estimate.spot_in(county.name):
        return spot
    raise which_place(
        f"The map has no {estimate.place.name} in {county.name} County. Which is it?",
        place.text,
        [estimate.spot, estimate.spot_beside(county.name) or middle_of(county)],
    )


def _without_a_town(place: _Description, mentions: list[Mention]) -> Spot:
    middles = [middle_of(county) for county in place.counties]
    firm = [mention for mention in mentions if mention.firm]
    if towns := towns_around(place.words):
        edge = Mention("", tuple(towns), Role.IN, Offset())
        around = _within(place, estimates_of([edge])) or estimates_of([edge])
        message = "covers too much ground. Which town is nearest? Or give coordinates."
        raise place.ask(message, (estimate.spot for estimate in around))
    named = [e for m in firm for e in likely(m, mentions, place.county_names, place.home)]
    others = [mention for mention in mentions if not mention.firm] + list(guesses_in(place.words))
    found = named + _within(place, estimates_of(others))
    if found:
        spots = islice(place.spots(found), MOST_CHOICES - len(middles))
        raise place.ask(_doubt(found), chain(spots, middles))
    if middles:
        return middles[0]
    raise _unknown(place.text)


def _within(place: _Description, estimates: list[Estimate]) -> list[Estimate]:
    return [e for e in estimates if not place.counties or e.place.county in place.county_names]


def _doubt(found: list[Estimate]) -> str:
    places = list(dict.fromkeys(estimate.place for estimate in found))
    names = " or ".join(f'"{p.name}, {p.county} County"' for p in places[:MOST_CHOICES])
    more = f" or {len(places) - MOST_CHOICES} more" if len(places) > MOST_CHOICES else ""
    if found[0].mention.role == Role.CORNER:
        return f"may name only streets. Did you mean {names}{more}? If not, add the nearest town."
    if found[0].mention.role == Role.GUESS:
        return f"is not on the map. Did you mean {names}{more}? If not, add the nearest town."
    return f"could be {names}{more}. Pick one, or add the county or the nearest town."


def _unknown(text: str) -> Refusal:
    known = [f"{name} County" for name in counties()] if says_county(text) else place_names()
    words = words_of(text)
    hint = "" if names_a_street(words) or names_another_state(words) else did_you_mean(text, known)
    return Refusal(
        f'"{text}" is not on the map of California.{hint} Add the nearest town after a comma, '
        f"or give {WAYS}; for another state, give coordinates.",
        "place",
    )
