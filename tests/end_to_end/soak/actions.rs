//! What is done to the window. Keys, the pointer and its size go through the X server. What takes a dialog or a
//! certain widget goes through the requests that those make.

use std::path::PathBuf;
use std::process::{Child, Command};

use bevy::prelude::*;
use fastrand::Rng;
use orograph::atlas::Thing;
use orograph::atlas::sections::{Clustering, LayoutMethod, ViewKind};
use orograph::{CancelWork, FileRequest, Landscape, Retrace, Wanted};
use orograph_stage::Control;
use orograph_world::{PlaybackRequest, RecordingState};

use crate::villages;

const KEYS: &str = "w a s d q e r f plus minus space c v 1 2 3 4 b t k p x l Home BackSpace alt+Left alt+Right ctrl+z ctrl+y ctrl+t ctrl+i ctrl+b shift+F10 g h shift+h";
const WINDOW: &str = "search --name Orograph";

pub const ACTIONS: [(&str, fn(&mut Hand, &mut World)); 20] = [
    ("switch the view in mid-layout", |hand, world| {
        hand.choose(
            "layout.method",
            &LayoutMethod::NAMES.iter().copied().filter(|&name| name != "given").collect::<Vec<_>>(),
            world,
        );
        hand.next = Some(|hand, world| hand.choose("view.kind", ViewKind::NAMES, world));
    }),
    ("switch the view", |hand, world| hand.choose("view.kind", ViewKind::NAMES, world)),
    ("cluster anew", |hand, world| hand.choose("cluster.method", &Clustering::NAMES[..4], world)),
    ("open a file during a load", |hand, world| {
        hand.open(1, world);
        hand.next = Some(|hand, world| {
            let file = hand.rng.usize(..hand.files.len());
            hand.open(file, world);
        });
    }),
    ("cancel the work", |hand, world| {
        world.resource_mut::<Wanted>().layout.seed = hand.rng.u32(..);
        hand.next = Some(|hand, world| {
            hand.expected = None;
            world.write_message(CancelWork);
        });
    }),
    ("change any settings", |hand, world| (0..6).for_each(|_| hand.change_any(world))),
    ("resize to nothing", |hand, _| {
        hand.xdotool(&format!("{WINDOW} windowsize 1 1 sleep 0.5 windowunmap sleep 0.3 windowmap"))
    }),
    ("resize", |hand, _| {
        let [width, height] = [1280, 720].map(|most| hand.rng.u32(20..most));
        hand.xdotool(&format!("{WINDOW} windowsize {width} {height} sleep 0.5 windowsize 1280 720"));
    }),
    ("filter everything away", |hand, world| {
        world.resource_mut::<Wanted>().filter.core = 99_999;
        hand.xdotool("mousemove 600 400 sleep 0.6 click 1 click 4 key Home");
        hand.next = Some(|hand, world| hand.choose("filter.core", &["0", "0", "2", "99999"], world));
    }),
    ("undo to the start", |_, world| _ = world.write_message_batch([Retrace::Undo; 500])),
    ("cancel a recording", |hand, world| {
        // It is too long to be finished first, whatever the tour.
        let video = &mut world.resource_mut::<Wanted>().video;
        (video.size, video.seconds) = ("160x90".into(), 120.0);
        world.resource_mut::<RecordingState>().wanted = Some(hand.folder.join("cancelled.mp4"));
        let wait = 3.0 * hand.rng.f32();
        hand.xdotool(&format!("sleep {wait}"));
        hand.next = Some(|_, world| stop_recording(world));
    }),
    ("play the tour", |_, world| _ = world.write_message(PlaybackRequest::Play)),
    ("take a cluster alone", |hand, world| {
        let scene = &world.resource::<Landscape>().0;
        let key =
            scene.reference(Thing::Cluster(hand.rng.u32(..scene.map().hierarchy().clusters().len() as u32)));
        world.resource_mut::<Wanted>().hierarchy.alone = key;
    }),
    ("press keys", |hand, _| {
        let keys = Vec::from_iter(KEYS.split(' '));
        let pressed = Vec::from_iter((0..8).map(|_| keys[hand.rng.usize(..keys.len())]));
        hand.xdotool(&format!("mousemove 900 5 key --delay 90 {} Escape", pressed.join(" ")));
    }),
    ("search", |hand, _| {
        let house = hand.rng.u32(..12);
        hand.xdotool(&format!("key slash sleep 0.3 key h {} sleep 0.4 key Return", house % 10));
    }),
    ("click", |hand, _| hand.on_map("click 1 sleep 0.5")),
    ("double-click", |hand, _| hand.on_map("click --repeat 2 --delay 60 1 sleep 0.3")),
    ("zoom", |hand, _| {
        let (notches, button) = (hand.rng.u32(1..25), hand.rng.u32(4..=5));
        hand.on_map(&format!("click --repeat {notches} --delay 20 {button}"));
    }),
    ("drag", |hand, _| {
        let (button, x, y) = (hand.rng.u32(1..=3), hand.rng.u32(..1280), hand.rng.u32(..720));
        hand.on_map(&format!("mousedown {button} sleep 0.1 mousemove {x} {y} sleep 0.2 mouseup {button}"));
    }),
    ("click in the side panel", |hand, _| {
        let mut click = |top, bottom| {
            format!("mousemove {} {} sleep 0.2 click 1", hand.rng.u32(975..1265), hand.rng.u32(top..bottom))
        };
        let script =
            [click(100, 120), click(135, 640), click(135, 640), "sleep 0.3 key Escape".into()].join(" ");
        hand.xdotool(&script);
    }),
];

fn stop_recording(world: &mut World) {
    let mut recording = world.resource_mut::<RecordingState>();
    recording.wanted = None;
    recording.running.iter().for_each(|(_, progress)| progress.cancel());
}

pub struct Hand {
    pub rng: Rng,
    pub folder: PathBuf,
    /// The file that must end up on show, where that is known.
    pub expected: Option<PathBuf>,
    /// The last is broken.
    files: Vec<PathBuf>,
    xdotool: Option<Child>,
    /// The second half of an action.
    next: Option<fn(&mut Hand, &mut World)>,
}

impl Hand {
    pub fn new(folder: PathBuf, seed: u64) -> Self {
        let write = |name: &str, text: &[u8]| {
            std::fs::write(folder.join(name), text).map(|()| folder.join(name)).unwrap()
        };
        let pairs: String = (0..300).map(|pair| format!("a{pair} b{pair}\n")).collect();
        let files = vec![
            write("few.txt", &std::fs::read(villages(&folder, 12)).unwrap()),
            villages(&folder, 1500),
            write("bevy.graphml.gz", include_bytes!("../../../assets/bevy.graphml.gz")),
            write("one.dot", b"graph { alone }"),
            write("apart.dot", b"graph { a; b; c; d; e; f; g }"),
            write("pairs.txt", pairs.as_bytes()),
            write("broken.gml", b"graph [ node [ id"),
        ];
        Self { rng: Rng::with_seed(seed), folder, expected: None, files, xdotool: None, next: None }
    }

    /// Goes on with the action that is under way. Returns whether there is one.
    pub fn go_on(&mut self, world: &mut World) -> bool {
        self.xdotool.take_if(|child| child.try_wait().unwrap().is_some());
        self.xdotool.is_some() || self.next.take().map(|next| next(self, world)).is_some()
    }

    pub fn open(&mut self, file: usize, world: &mut World) {
        self.expected = (file + 1 < self.files.len()).then(|| self.files[file].clone());
        world.write_message(FileRequest::open(&self.files[file]));
    }

    /// Ends whatever would go on by itself, and gives the window its size back.
    pub fn tidy(&mut self, world: &mut World) {
        stop_recording(world);
        world.write_message(PlaybackRequest::Stop);
        self.xdotool(&format!("{WINDOW} windowsize 1280 720 windowfocus mousemove 900 5 sleep 1"));
    }

    /// Opens the sample with the default settings.
    pub fn start_afresh(&mut self, world: &mut World) {
        world.resource_mut::<Wanted>().0 = default();
        self.open(2, world);
        self.xdotool("sleep 1");
    }

    fn xdotool(&mut self, script: &str) {
        self.xdotool = Some(Command::new("xdotool").args(script.split(' ')).spawn().unwrap());
    }

    fn on_map(&mut self, script: &str) {
        let (x, y) = (self.rng.u32(20..955), self.rng.u32(50..700));
        self.xdotool(&format!("mousemove {x} {y} sleep 0.1 {script}"));
    }

    fn choose(&mut self, key: &str, values: &[&str], world: &mut World) {
        world.resource_mut::<Wanted>().set(key, self.rng.choice(values).unwrap()).unwrap();
    }

    /// Counts stay near their defaults, since most of them buy quality with time.
    fn change_any(&mut self, world: &mut World) {
        let mut wanted = world.resource_mut::<Wanted>();
        let sections =
            wanted.sections().into_iter().filter(|(section, ..)| !["input", "video"].contains(section));
        let mut fields = Vec::from_iter(sections.flat_map(|(.., fields)| fields));
        let (rng, place) = (&mut self.rng.fork(), self.rng.usize(..fields.len()));
        match &mut fields[place].control {
            Control::Flag(flag) => **flag ^= true,
            Control::Number(number, range) => {
                **number = range
                    .start()
                    .lerp(*range.end(), rng.choice([0.0, 1.0, 0.5, 0.1]).unwrap())
                    .clamp(*range.start(), *range.end());
            }
            Control::Count(count, range) => {
                **count = rng.u32(*range.start()..=(**count).max(range.start() + 3).min(*range.end()))
            }
            Control::Choice(choice) => _ = choice.choose(rng.choice(choice.names()).unwrap()),
            Control::Text(_) | Control::List(_) => {}
        }
    }
}
