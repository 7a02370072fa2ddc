//! Settings from text and from files.

use std::path::Path;

use orograph_atlas::Settings;

fn from_file(text: &str) -> Result<Settings, String> {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut settings) = (folder.path().join("my.toml"), Settings::default());
    std::fs::write(&path, text).unwrap();
    settings.apply_file(&path).map(|()| settings).map_err(|error| error.to_string())
}

#[test]
fn printed_settings_read_back_the_same() {
    let mut settings = Settings::default();
    for (key, value) in [
        ("terrain.sigma", "0.123"),
        ("look.theme", "Night"),
        ("look.ramp", "#000, #fff"),
        ("camera.focus", "a \"b\"\nc"),
        ("layout.seed", "4294967295"),
    ] {
        settings.set(key, value).unwrap();
    }
    assert_eq!(from_file(&settings.to_toml()), Ok(settings.clone()));
    assert_eq!(toml::from_str(&toml::to_string(&settings).unwrap()), Ok(settings));
    assert_eq!(Settings::default().check(), Ok(()));
}

#[test]
fn a_file_of_version_1_opens_whole() {
    let (path, mut settings) = (Path::new("tests/fixtures/settings-1.toml"), Settings::default());
    settings.apply_file(path).unwrap();
    let (stored, read) = (
        std::fs::read_to_string(path).unwrap().parse::<toml::Table>().unwrap(),
        settings.to_toml().parse::<toml::Table>().unwrap(),
    );
    for (section, values) in stored.iter().filter_map(|(section, values)| Some((section, values.as_table()?)))
    {
        values.iter().for_each(|(key, value)| assert_eq!(&read[section][key], value, "{section}.{key}"));
    }
}

#[test]
fn paths_are_relative_to_the_settings_file() {
    let settings = from_file("[cluster]\nfiles = [\"level1\"]\n").unwrap();
    assert!(
        Path::new(&settings.cluster.files[0]).is_absolute() && settings.cluster.files[0].ends_with("level1")
    );
}

#[test]
fn mistakes_name_their_line_and_the_remedy() {
    let cases = [
        (
            "[terrain]\n\nsigmma = 2\n",
            "my.toml:3: there is no setting `terrain.sigmma`\ndid you mean terrain.sigma?",
        ),
        ("[terrain]\nsigma = 99\n", "my.toml:2: terrain.sigma cannot be `99`\ngive a number from 0.1 to 8"),
        ("[terrain]\nsigma = nan\n", "my.toml:2: terrain.sigma cannot be"),
        ("[look]\ntheme = \"dusk\"\n", "one of day, night, print"),
        ("[look]\ntheme = night\n", "my.toml:2: "),
        ("sigma = 2\n", "my.toml:1: `sigma` is outside any [section]"),
        ("version = 2\n", "use a newer Orograph"),
    ];
    for (text, words) in cases {
        let error = from_file(text).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}
