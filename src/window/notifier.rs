//! Showing notifications on the desktop, through its service on the session bus.

use std::cell::OnceCell;
use std::collections::{HashMap, VecDeque};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::Duration;

use parking_lot::Mutex;
use winit::window::WindowId;
use zbus::blocking::Proxy;
use zbus::zvariant::Value;

use super::bus;
use crate::protocol::Notification;

/// The service and its interface have the same name.
const SERVICE: &str = "org.freedesktop.Notifications";
const PATH: &str = "/org/freedesktop/Notifications";

const APP_NAME: &str = "Keycap";
/// The name of the icon, and of the desktop entry.
const APP_ID: &str = "keycap";
/// The action that a click on the notification itself stands for.
const CLICK: &str = "default";
const NEW_NOTIFICATION: u32 = 0;
const DEFAULT_EXPIRY: i32 = -1;

/// The bus may have to start the service first.
const CALL_TIMEOUT: Duration = Duration::from_secs(10);
const MAX_WAITING: usize = 16;
/// A click on a notification that is older than this many does nothing.
const MAX_SHOWN: usize = 256;

/// What has become of a notification.
#[derive(Debug)]
pub enum NotificationEvent {
    NotShown,
    /// A Wayland compositor raises a window only for a token, which the desktop may have sent along.
    Clicked {
        token: Option<String>,
    },
}

type Report = Arc<dyn Fn(WindowId, NotificationEvent) + Send + Sync>;
/// The service's id for each notification that is shown, with the window that it is from.
type Shown = Arc<Mutex<VecDeque<(u32, WindowId)>>>;

/// Shows the notifications of all windows. It owns the queue to a thread, which starts with the first one.
pub struct Notifier {
    queue: OnceCell<SyncSender<(WindowId, Notification)>>,
    report: Report,
}

impl Notifier {
    /// `report` is called from any thread.
    pub fn new(report: impl Fn(WindowId, NotificationEvent) + Send + Sync + 'static) -> Self {
        Self { queue: OnceCell::new(), report: Arc::new(report) }
    }

    pub fn show(&self, window: WindowId, notification: Notification) {
        if self.queue.get_or_init(|| self.start()).try_send((window, notification)).is_err() {
            (self.report)(window, NotificationEvent::NotShown);
        }
    }

    fn start(&self) -> SyncSender<(WindowId, Notification)> {
        let (sender, receiver) = mpsc::sync_channel(MAX_WAITING);
        let report = self.report.clone();
        if let Err(error) =
            thread::Builder::new().name("notifier".into()).spawn(move || serve(receiver, report))
        {
            log::warn!("cannot start the thread that shows notifications: {error}");
        }
        sender
    }
}

fn serve(queue: Receiver<(WindowId, Notification)>, report: Report) {
    let shown = Shown::default();
    let mut service = None;
    for (window, notification) in queue {
        if service.is_none() {
            let connected = connect(shown.clone(), report.clone());
            service = connected.inspect_err(|error| log::info!("cannot reach the session bus: {error}")).ok();
        }
        match service.as_ref().map(|service| notify(service, &notification)) {
            Some(Ok(id)) => {
                let mut shown = shown.lock();
                shown.truncate(MAX_SHOWN - 1);
                shown.push_front((id, window));
            }
            Some(Err(error)) => {
                log::info!("the desktop shows no notification: {error}");
                report(window, NotificationEvent::NotShown);
            }
            None => report(window, NotificationEvent::NotShown),
        }
    }
}

/// Connects, and starts the thread that hears of clicks. The service need not be there yet.
fn connect(shown: Shown, report: Report) -> zbus::Result<Proxy<'static>> {
    let connection = bus::session()?.method_timeout(CALL_TIMEOUT).build()?;
    let service = Proxy::new(&connection, SERVICE, PATH, SERVICE)?;
    let signals = service.receive_all_signals()?;
    thread::Builder::new().name("notifications".into()).spawn(move || listen(signals, &shown, &report))?;
    Ok(service)
}

fn notify(service: &Proxy, notification: &Notification) -> zbus::Result<u32> {
    // Another service may have taken over since the last time.
    let capabilities: Vec<String> = service.call("GetCapabilities", &())?;
    let (summary, body) = texts(notification, &capabilities);
    let takes_clicks = capabilities.iter().any(|capability| capability == "actions");
    let actions: &[&str] = if takes_clicks { &[CLICK, "Show"] } else { &[] };
    let hints = HashMap::from([("desktop-entry", Value::from(APP_ID))]);
    service
        .call("Notify", &(APP_NAME, NEW_NOTIFICATION, APP_ID, summary, body, actions, hints, DEFAULT_EXPIRY))
}

/// The summary and the body for a service with these capabilities. A summary is never read as markup.
fn texts(notification: &Notification, capabilities: &[String]) -> (String, String) {
    let has = |name| capabilities.iter().any(|capability| capability == name);
    let Notification { title, body } = notification;
    let summary = if title.is_empty() { APP_NAME } else { title };
    if has("body-markup") {
        (summary.into(), body.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"))
    } else if has("body") || body.is_empty() {
        (summary.into(), body.clone())
    } else {
        (format!("{summary}: {body}"), String::new())
    }
}

/// The service tells everyone on the bus about every notification.
fn listen(signals: impl Iterator<Item = zbus::Message>, shown: &Shown, report: &Report) {
    let mut last_token = None;
    for signal in signals {
        match signal.header().member().map(|member| member.as_str()) {
            Some("ActivationToken") => last_token = signal.body().deserialize::<(u32, String)>().ok(),
            Some("ActionInvoked") => {
                let Ok((id, _action)) = signal.body().deserialize::<(u32, String)>() else { continue };
                let token = last_token.take().filter(|(token_id, _)| *token_id == id).map(|(_, token)| token);
                let clicked = shown.lock().iter().find(|(shown_id, _)| *shown_id == id).copied();
                if let Some((_, window)) = clicked {
                    report(window, NotificationEvent::Clicked { token });
                }
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text_whatever_the_service_can_show() {
        for (title, capability, summary, body) in [
            ("<i>", "body-markup", "<i>", "&lt;b&gt; &amp;amp;"),
            ("<i>", "body", "<i>", "<b> &amp;"),
            ("", "body", "Keycap", "<b> &amp;"),
            ("make", "sound", "make: <b> &amp;", ""),
        ] {
            let notification = Notification { title: title.into(), body: "<b> &amp;".into() };
            assert_eq!(texts(&notification, &[capability.into()]), (summary.into(), body.into()));
        }
    }
}
