from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from nomogen.handbook.blocks import Chapter
from nomogen.handbook.layout.leaves import leaves
from nomogen.handbook.layout.makeup import floats_height, make_up
from nomogen.handbook.layout.strip import Float, Strip

PAGE, FULL, HALF = 660.0, 658.0, 322.0


def line(height=13.0, **more):
    return Strip(height, lambda press, left, top: None, **more)


def text(count):
    return [line() for _ in range(count)]


def figure(height, lines):
    """One that is mentioned at the start of a chapter of so many lines."""
    return Float(line(height, wide=True), 0, range(lines))


@st.composite
def chapters(draw):
    strips = []
    for count, wide, tied in draw(
        st.lists(st.tuples(st.integers(1, 70), st.booleans(), st.booleans()), max_size=6)
    ):
        strips += [
            line(before=4.0 * (n == 0), wide=wide, tied=tied and n > 0) for n in range(count)
        ]
    heights = draw(st.lists(st.sampled_from([FULL, HALF]), max_size=6))
    anchors = sorted(draw(st.integers(0, len(strips))) for _ in heights)
    cut = draw(st.integers(0, max(0, len(strips) - 1)))
    parts = [range(cut) if anchor < cut else range(cut, len(strips)) for anchor in anchors]
    return strips, list(map(Float, (line(h, wide=True) for h in heights), anchors, parts))


@settings(derandomize=True, max_examples=60, deadline=None)
@given(chapters(), st.booleans())
def test_everything_is_placed_once_in_order_on_the_page_and_clear_of_the_rest(chapter, last):
    strips, floats = chapter
    pages = list(leaves(Chapter("c", "C", (), figures_last=last), strips, floats, PAGE))
    painted = [place.strip.paint for leaf in pages for place in leaf.placed]
    figures = [each.strip.paint for each in floats]
    assert [paint for paint in painted if paint in figures] == figures
    assert [paint for paint in painted if paint not in figures] == [s.paint for s in strips]
    for leaf in pages:
        assert leaf.placed
        for right in (False, True):
            column = [p for p in leaf.placed if p.strip.wide or (p.x > 0) == right]
            spans = sorted((p.depth, p.depth + p.strip.height) for p in column)
            assert all(top >= 0 and bottom <= PAGE + 0.1 for top, bottom in spans)
            assert all(above[1] <= below[0] + 1e-6 for above, below in pairwise(spans))


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.integers(110, 400), st.lists(st.sampled_from([(FULL,), (HALF, HALF)]), max_size=5))
def test_with_over_a_page_of_text_no_page_but_the_last_is_a_third_empty(lines, figures):
    floats = [figure(height, lines) for page in figures for height in page]
    for page in make_up(text(lines), floats, PAGE).pages[:-1]:
        assert page.text_height + floats_height(floats, page.floats) > PAGE * 2 / 3


def test_the_last_columns_are_balanced_with_the_left_no_shorter():
    ((band,),) = (page.areas for page in make_up(text(40), [], PAGE).pages)
    assert [len(column) for column in band.columns] in ([20, 20], [21, 19])


def test_tied_strips_stay_together():
    strips = [*text(98), line(), line(tied=True), line(tied=True), *text(60)]
    first, second = make_up(strips, [], PAGE).pages
    assert first.end <= 98 and second.end == len(strips)


def test_figures_wait_for_the_text_unless_that_leaves_a_page_a_third_empty():
    long, short = (make_up(text(n), [figure(FULL, n)] * 2, PAGE).pages for n in (160, 110))
    assert [bool(page.areas) for page in long] == [True, True, False, False]
    assert [bool(page.areas) for page in short] == [True, False, False, True]


def test_a_part_waits_for_the_figures_of_the_one_before_and_may_share_their_last_page():
    first, second = range(90), range(90, 130)
    wanted = [(FULL, first), (HALF, first), (FULL, second)]
    floats = [Float(line(height, wide=True), part.start, part) for height, part in wanted]
    pages = make_up(text(130), floats, PAGE).pages
    assert [(page.end, list(page.floats)) for page in pages] == [
        (90, []),
        (90, [0]),
        (130, [1]),
        (130, [2]),
    ]


def test_a_page_left_short_ends_between_paragraphs():
    strips = [line(before=4.0 * (n % 9 == 0)) for n in range(162)]
    first, *_ = make_up(strips, [figure(FULL, 162)], PAGE).pages
    assert first.text_height < 0.95 * PAGE and first.end % 9 == 0


def test_figures_can_be_kept_until_the_text_has_ended():
    pages = make_up(text(110), [figure(FULL, 110)], PAGE, figures_last=True).pages
    assert [bool(page.areas) for page in pages] == [True, True, False]
