import pytest

from handlers.parsing.typed import plain, unit_names


@pytest.mark.parametrize(
    ("delivered", "meant"),
    [
        ("A&amp;B &lt;!channel&gt; @here", "A&B <!channel> @here"),
        ("&amp;lt;", "&lt;"),
        ("<!here> <!channel|@channel> <!subteam^S1|@chiefs>", "@here @channel @chiefs"),
        ("<@U1|bob> <@W2>", "<@U1> <@W2>"),
        ("<#C1|ops> <#C2|>", "#ops #C2"),
        ("<https://example.org/?a=1&amp;b=2>", "https://example.org/?a=1&b=2"),
        ("<http://St.Helena|St.Helena>", "St.Helena"),
        ("<mailto:a@example.org> <tel:5550100|555-0100>", "a@example.org 555-0100"),
        ("wind <5 and gusts >20", "wind <5 and gusts >20"),
        (" fill\u00a0R\u200b12\n\tnow\ufeff ", "fill R12 now"),
        ("“Devil’s” E–21 −118", '"Devil\'s" E-21 -118'),
        ("Can\u0303ada", "Cañada"),
        ("a\x00b\x1b\ud800\u202ec", "abc"),
        ("*fill R12*", "fill R12"),
        ("```\nfill R12\n```", "fill R12"),
        ("*Bridge Fire* at _Chico_, `E21` **E22**", "Bridge Fire at Chico, E21 E22"),
        ("_*both*_ *_ways_* _div_a_", "both ways div_a"),
        ("div_a_b 2*3*4 5 * 6 * 7 *open", "div_a_b 2*3*4 5 * 6 * 7 *open"),
    ],
)
def test_plain(delivered, meant):
    assert plain(delivered) == meant


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("E-21 e21 Engine 21 E 21 E21, engine #21", "E21 " * 6),
        ("GLN-E21 gln-e-21 GLN-Engine 21", "GLN-E21 " * 3),
        ("Water Tender 21 WT 21 Truck 21 Brush 21 BR 21", "WT21 WT21 T21 BR21 BR21"),
        ("Rescue 21 RA 21 OES 301 oes-301", "R21 RA21 OES301 OES301"),
        ("E21,E22 and E23 & e24.", "E21 E22 E23 E24"),
        ("GLN E21 leader <@U1>, <@U2> None", "GLN E21 leader <@U1> <@U2> None"),
        ("E21 1530", "E21 1530"),
        ("Engine, 21 Sandy 1201A Utility 4", "Engine 21 Sandy 1201A Utility 4"),
        ("", ""),
    ],
)
def test_unit_names(typed, names):
    assert unit_names(typed.split()) == names.split()
