# SPDX-License-Identifier: GPL-2.0-only
"""The catalogue agrees with the overlays, the drivers, the bindings and the manual."""

import re
import shutil

import libfdt
import pytest
import yaml

import catalogue
from catalogue import docs
from harness.host import ROOT, run
from harness.modules import link_sources
from harness.overrides import properties

MODULES = list(catalogue.modules().values())
BINDINGS = ROOT / "Documentation/devicetree/bindings"


def copy_catalogue(root):
    return shutil.copytree(ROOT / "catalogue", root / "catalogue")


def check_overlays(root, modules):
    """Builds the overlays below `root` without Python, and compares them with their entries."""
    run("make", "overlays", "PYTHON=false", cwd=root)
    overlays = [(module, overlay) for module in modules for overlay in module.overlays.values()]
    assert {path.stem for path in root.glob("dts-overlays/*.dtbo")} \
        == {overlay.name for _, overlay in overlays}

    for module, overlay in overlays:
        tree = libfdt.Fdt((root / f"dts-overlays/{overlay.name}.dtbo").read_bytes())
        node = properties(tree, properties(tree, "/__symbols__")["tinyoled_display"][:-1].decode())
        assert node["compatible"] == f"{module.compatible}\0".encode()
        overrides = properties(tree, "/__overrides__")
        assert set(overrides) == set(overlay.parameters), overlay.name
        for name, parameter in overlay.parameters.items():
            assert parameter.binding_property.encode() in overrides[name], name


def test_the_overlays_have_exactly_its_parameters(tmp_path):
    link_sources(tmp_path)
    check_overlays(tmp_path, MODULES)


def test_one_new_file_gives_a_module_its_overlays_and_its_documentation(tmp_path):
    link_sources(tmp_path)
    entry = (ROOT / "catalogue/modules/sh1106.toml").read_text()
    (tmp_path / "catalogue/modules/new.toml").write_text(
        re.sub(r"\w+_digits = .*\n", "", entry).replace("sh1106", "new").replace("SH1106", "NEW"))
    modules = catalogue.read(tmp_path / "catalogue")
    check_overlays(tmp_path, modules)

    texts = {str(path.relative_to(ROOT)): text
             for path, text in docs.outdated(ROOT, modules).items()}
    for name in ("README.md", "Documentation/displays.md", "Documentation/modules/boards.md",
                 "dts-overlays/README"):
        assert "tinyoled-new" in texts[name]


def test_the_manual_is_up_to_date():
    assert list(docs.outdated(ROOT, MODULES)) == [], "run make docs"


def test_the_manual_has_every_parameter_of_every_module():
    shared = (ROOT / "Documentation/settings.md").read_text()
    for module in MODULES:
        text = shared + (ROOT / f"Documentation/modules/{module.page}.md").read_text()
        listed = set(re.findall(r"^\| `([\w-]+)=?` \|", text, re.MULTILINE))
        for overlay in module.overlays.values():
            assert set(overlay.parameters) <= listed, overlay.name


def driver_sources():
    """Returns the C source of each kernel module that has a file in panels/."""
    directory = ROOT / "drivers/display"
    kbuild = (directory / "Kbuild").read_text().replace("\\\n", " ")
    return {name: "".join((directory / each).with_suffix(".c").read_text()
                          for each in objects.split())
            for name, objects in re.findall(r"^(tinyoled-\w+)-y := (.*)", kbuild, re.MULTILINE)}


def test_the_drivers_match_exactly_its_modules():
    sources = driver_sources()
    assert set(sources) == {module.driver for module in MODULES}

    for driver, source in sources.items():
        own = [module for module in MODULES if module.driver == driver]
        assert set(re.findall(r'\.compatible = "(.*?)"', source)) \
            == {module.compatible for module in own}
        spi_ids = "".join(re.findall(r"struct spi_device_id \w+\[\] = (.*?);", source, re.DOTALL))
        assert set(re.findall(r'"(.*?)"', spi_ids)) \
            == {module.compatible.partition(",")[2] for module in own if "spi" in module.overlays}


def test_dkms_builds_exactly_its_drivers():
    built = re.findall(r'^BUILT_MODULE_NAME\[\d+\]="(tinyoled-.*)"',
                       (ROOT / "dkms.conf").read_text(), re.MULTILINE)
    assert sorted(built) == sorted({module.driver for module in MODULES})


def binding_properties(pattern):
    return [yaml.safe_load(path.read_text())["properties"] for path in BINDINGS.glob(pattern)]


def rules_for(compatible, binding):
    """A binding's properties, as its conditions narrow them for one compatible"""
    rules = dict(binding["properties"])
    for part in filter(lambda part: "if" in part, binding["allOf"]):
        named = part["if"].get("not", part["if"])["properties"]["compatible"]["enum"]
        if (compatible in named) != ("not" in part["if"]):
            rules |= {name: rule and rules[name] | rule
                      for name, rule in part["then"]["properties"].items()}
    return rules


def test_the_bindings_have_the_same_compatibles_values_and_defaults():
    by_compatible = {}
    for path in BINDINGS.glob("display/*,*.yaml"):
        binding = yaml.safe_load(path.read_text())
        names = binding["properties"]["compatible"]
        by_compatible |= {name: rules_for(name, binding)
                          for name in names.get("enum") or [names["const"]]}
    assert set(by_compatible) == {module.compatible for module in MODULES}

    shared = {name: rule for pattern in ("display/tinyoled-common.yaml", "input/*.yaml")
              for binding in binding_properties(pattern) for name, rule in binding.items()}
    for module in MODULES:
        rules = shared | by_compatible[module.compatible]
        for parameter in (each for overlay in module.overlays.values()
                          for each in overlay.parameters.values() if each.binding_property):
            rule, where = rules[parameter.binding_property], f"{module.name}: {parameter.name}"
            assert (rule.get("type") == "boolean") == (parameter.type == "switch"), where
            assert set(rule.get("enum", [])) == set(parameter.choices), where
            limits = (rule.get("minimum", 0), rule["maximum"]) if "maximum" in rule else None
            assert limits == parameter.range, where
            assert rule.get("default", parameter.default) == parameter.default, where


def test_a_close_relative_takes_at_most_eight_files():
    """Only the pages in Documentation/ are free. README.md and the binding count."""
    relatives = [module for module in MODULES if module.tests.get("close_relative")]
    assert relatives
    for module in relatives:
        files = run("git", "grep", "--no-index", "--exclude-standard", "-I", "-i", "-l",
                    module.name, cwd=ROOT).splitlines()
        assert f"catalogue/modules/{module.name}.toml" in files
        files = [name for name in files if not re.fullmatch(r"Documentation/.*\.md", name)]
        assert len(files) <= 8, "\n".join(files)


@pytest.mark.parametrize("name, old, new, cause", [
    ("sh1106", "levels = 2", "levels =", "sh1106.toml: Invalid value"),
    ("sh1106", "guess_digits = [0]", "guess_digits = [16]", "numbers from 0 to 15"),
    ("sh1106", "guess_digits = [0]", "guess_digits = [2]", "ssd1306 has the same digit"),
    ("sh1106", 'if_dark = "ssd1306"', 'if_dark = "acm041b"', "'acm041b' is no other module"),
    ("sh1106", "levels = 2", "", "'levels' is missing"),
    ("sh1106", "levels = 2", 'levels = "2"', "'levels' must be of type int"),
    ("sh1106", "levels = 2", "levels = 2\ncolor = 1", "the key 'color' is unknown"),
    ("sh1106", "[128, 64]", "[128]", "'size' must be two numbers"),
    ("sh1106", "left_behind", "leftbehind", "tests: the key 'leftbehind' is unknown"),
    ("sh1106", '"com-pins"', '"com_pins"', "has no group 'com_pins'"),
    ("sh1106", '["reset"]', '["reset", "optional-reset"]', "two groups have the parameter"),
    ("sh1106", '["reset"]', '[\n"reset"]', "awk reads it too"),
    ("sh1106", "= 4000000", "= 4_000_000", "awk reads it too"),
    ("sh1106", "buses.spi", "buses.usb", "a bus must be one of"),
    ("sh1106", "default = 2", "default = 5", "the default 5 is not one of its values"),
    ("sh1106", "default = 2", "choices = [0]", "either 'range' or 'choices'"),
    ("sh1106", "parameters.col_offset", "parameters.height", "no group of this module has"),
    ("sh1106", "tinyoled,sh1106-board", "amson,acm041b", "acm041b has the same compatible"),
    ("ssd1306", '["height=32"]', '["height=65"]', "'height=65' is not a value"),
    ("ssd1306", '["height=32"]', '["rows=32"]', "has no parameter 'rows'"),
])
def test_a_mistake_is_named(tmp_path, name, old, new, cause):
    path = copy_catalogue(tmp_path) / f"modules/{name}.toml"
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(catalogue.CatalogueError, match=cause) as raised:
        catalogue.read(tmp_path / "catalogue")
    assert path.name in str(raised.value)
