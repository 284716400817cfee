import pytest

from bondplugin import InputError, Session

TEXT = '[project]\nengineer = "Müller"\n[adhesives."My glue"]\nE = 2480\ngamma_m = 1.5\n'


def opened(tmp_path, content):
    path = tmp_path / "settings.toml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return Session.open(config=path).settings


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_settings_as_editors_save_them(tmp_path, encoding, newline):
    settings = opened(tmp_path, TEXT.replace("gamma_m", "Gamma_M").replace("\n", newline).encode(encoding))
    assert settings.project.engineer == "Müller"
    assert settings.adhesive("MY  GLUE").gamma_m == 1.5


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TEXT.replace("gamma_m", "gama_m"), "Did you mean 'gamma_m'"),
        (TEXT.replace("adhesives", "adhesive"), "Did you mean 'adhesives'"),
        (TEXT.replace("1.5", "1,5"), "not valid TOML"),
        (TEXT.replace("1.5", "0.5"), "gamma_m"),
        (TEXT.replace("1.5", "true"), "gamma_m"),
        (TEXT.replace("2480", '"2.480"'), "2.480"),
        (TEXT.replace("2480", "nan"), "finite"),
        ('[[rules]]\nselect = "IfcPlate"\n', "rules.1.set"),
        ('plugins = ["evil"]\n', "not a known key"),
    ],
)
def test_bad_settings_name_the_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        opened(tmp_path, text)
