"""Shorthand for stories that need a row or two more than the sample roster has."""

from zlib import crc32

from bot.training import drill


def with_rows(open_centre, tmp_path, profile="verdugo", units=(), people=(), **how):
    """Each row is a dict of cells. A column that the sample lacks is added."""
    rosters = []
    for sample in drill.sample_rosters(profile):
        heading, *lines = sample.read_text(encoding="utf-8").splitlines()
        columns = heading.split(",")
        rows = units if "unit" in columns else people
        more = [*{name: None for row in rows for name in row if name not in columns}]
        lines = [line + "," * len(more) for line in lines]
        lines += [",".join(str(row.get(name, "")) for name in columns + more) for row in rows]
        text = "\n".join([",".join(columns + more), *lines])
        # Named for its content, so that stories with the same rows share one import.
        rosters.append(tmp_path.parent / f"{crc32(text.encode())}-{sample.name}")
        rosters[-1].write_text(text, encoding="utf-8")
    return open_centre(profile, rosters=rosters, **how)
