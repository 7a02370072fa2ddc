//! What the buttons on the map do: zoom, turn to the north and change the angle. They act on the middle of the viewport,
//! which is not that of the window.

use bevy::prelude::*;
use orograph_draw::Pose;
use orograph_world::{CameraView, CurrentFrame, Landscape, PanelFocus, Travel, Wanted};

use crate::pointer::{ground_at, zoomed};
use crate::rig::Rig;

pub fn obey(
    mut rig: Rig,
    mut travels: MessageReader<Travel>,
    (landscape, current): (Res<Landscape>, Res<CurrentFrame>),
    (camera_view, panels): (Res<CameraView>, Res<PanelFocus>),
    mut wanted: ResMut<Wanted>,
) {
    let (camera, ground) = (&camera_view.camera, &landscape.content.ground);
    let is_free = landscape.content.capabilities.constraint.is_none();
    for travel in travels.read().filter(|_| camera.size_px.min_element() > 0.0) {
        let (pose, pixel) = (rig.goal(), panels.viewport.unwrap_or(camera.frame()).centre());
        let middle = || ground_at(pixel, &pose, camera.size_px, &landscape);
        match *travel {
            Travel::Zoom(factor) => rig.steer_to(zoomed(pose, middle(), factor, &landscape, current.frame())),
            Travel::North if is_free => {
                let (about, turn) = (middle(), Quat::from_rotation_y(-pose.yaw));
                let was_framed = rig.is_framed;
                rig.fly_to(ground.cleared(Pose {
                    focus: about + turn * (pose.focus - about),
                    yaw: 0.0,
                    ..pose
                }));
                if was_framed {
                    (rig.is_framed, wanted.camera.turn) = (true, 0.0);
                }
            }
            Travel::North => rig.fly_to(Pose { yaw: 0.0, ..pose }),
            Travel::Angle(angle) => {
                // A new angle is framed when the settings have it.
                if wanted.camera.angle == angle && !rig.is_framed && is_free {
                    rig.fly_to(ground.cleared(Pose { pitch: ground.pitch_of(angle, false), ..pose }));
                }
                wanted.camera.angle = angle;
            }
            _ => {}
        }
    }
}
