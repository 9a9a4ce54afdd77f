"""The changes that docs/guide.md makes to examples/tags have the effects that it shows."""
import re
import shutil
from pathlib import Path

import pytest
from harness import ROOT, confirmed, verdicts, verify


@pytest.mark.plain_build
def test_the_guide_leads_from_a_finding_to_a_proof(tmp_path: Path) -> None:
    folder = shutil.copytree(ROOT / "examples/tags", tmp_path / "tags")
    assert confirmed(verify("tags.c", "--entry", "tag_add", cwd=folder)) == [("out-of-bounds", 17)]

    changes = re.findall(r"```diff\n-(.*)\n\+(.*)\n```", (ROOT / "docs/guide.md").read_text())
    source = (folder / "tags.c").read_text()
    for old, new in changes:
        assert source.count(old) == 1
        source = source.replace(old, new)
    (folder / "tags.c").write_text(source)
    assert verdicts(verify("tags.c", cwd=folder)) == dict.fromkeys(
        ["tag_add", "tags_free", "tags_initials"], "safe")
