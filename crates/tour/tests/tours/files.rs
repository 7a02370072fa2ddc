//! Tour files, and tours in projects.

use std::path::Path;

use orograph_atlas::{Atlas, Keyframe, Settings, Target, write_project};
use orograph_draw::{CameraAngle, Texture};
use orograph_formats::Source;
use orograph_stage::Value;

use crate::{communities, read, settings};

fn fixture() -> Settings {
    let mut settings = settings();
    let lines =
        settings.apply_tour_file(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/tour-1.toml"));
    assert_eq!(lines.unwrap(), [6, 13, 25, 28, 32, 35, 38]);
    settings
}

#[test]
fn a_file_of_version_1_opens_whole() {
    let Settings { look, keyframes, .. } = fixture();
    let targets = [
        Target::Whole,
        Target::Same,
        Target::Named("n1".into()),
        Target::Cluster("@0123456789abcdef".into()),
        Target::Node("17".into()),
        Target::Pose("0 0.1 0 90 45 2".into()),
        Target::Path(["n1".into(), "n2".into()]),
    ];
    assert!(look.texture == Texture::Atlas && keyframes.iter().map(|keyframe| &keyframe.target).eq(&targets));
    let (first, mut second) = (&keyframes[0], keyframes[1].clone());
    assert_eq!(
        (first.angle, first.hold, &*first.caption),
        (Some(CameraAngle::Top), Some(1.0), "Title\nand \"more\"")
    );
    assert_eq!(second.angle, Some(CameraAngle::Side));
    assert_eq!(
        second.numbers().map(|(_, number, _)| *number),
        [Some(-30.0), Some(40.5), Some(1.5), Some(3.0), None, Some(20.0)]
    );
    let changes = keyframes.iter().flat_map(|keyframe| keyframe.changes.values().cloned());
    let expected = [
        Value::Number(0.0),
        Value::List(vec!["#000000".into(), "#ffffff".into()]),
        Value::Number(1.25),
        Value::Count(2),
        Value::Flag(true),
        Value::Text(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/map.png").into()),
    ];
    assert_eq!(Vec::from_iter(changes), expected);
}

#[test]
fn keyframes_come_back_the_same_from_a_tour_file_and_from_a_project() {
    let mut settings = fixture();
    settings.keyframes[2].caption = "''' \"\"\" \\ \u{7} \r\n[[keyframe]]\n北京".into();
    assert_eq!(read(&Keyframe::tour_file(&settings.keyframes)).unwrap().keyframes, settings.keyframes);
    let mut project = Vec::new();
    write_project(&mut project, &communities(60).scene(&settings, &Default::default()).unwrap()).unwrap();
    assert_eq!(
        Atlas::new(Source::Memory("tour.oro".into(), project.into())).saved_settings(),
        Ok(Some(settings))
    );
}

#[test]
fn a_mistake_is_told_with_its_line() {
    for (entry, message) in [
        ("hold = -1", ":4: hold cannot be `-1`\ngive a number from 0 to 3600"),
        ("travel = nan", ":4: travel cannot be"),
        ("zoom = [2]", ":4: zoom cannot be this array"),
        ("holt = 2", ":4: a keyframe has no key `holt`"),
        ("angle = 'under'", ":4: angle cannot be `under`"),
        ("pose = '1 2 3'", ":4: pose cannot be `1 2 3`"),
        ("path = ['a']", ":4: path cannot be this array"),
        ("node = 'a'\nwhole = true", ":5: this keyframe has two places"),
        ("set.terrain.hight = 1", ":4: there is no setting `terrain.hight`\ndid you mean terrain.height?"),
        ("set.terrain.height = 9", ":4: terrain.height cannot be `9`"),
        ("set.video.fps = 9", ":4: video.fps cannot change during a tour"),
        ("set = 3", ":4: "),
        ("[[keyframes]]", ":4: there is no list called `keyframes`"),
        ("caption = 'open", ":4: "),
    ] {
        let error = read(&format!("version = 1\n[[keyframe]]\n[[keyframe]]\n{entry}\n")).unwrap_err();
        assert!(error.contains(&format!("tour.toml{message}")), "{error}");
    }
    for (text, message) in [
        ("version = 2", ":1: this file is of version 2"),
        ("", ": it has no keyframes"),
        ("[keyframe]", ":1: keyframes are a list"),
    ] {
        assert!(read(text).unwrap_err().contains(message), "{text}");
    }
}
