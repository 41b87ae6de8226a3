//! The five sockets. They are served apart from the session, so they answer while it is busy.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::mpsc::UnboundedSender;
use tokio::time::{sleep, timeout};
use zeromq::{
    PubSocket, RouterRecvHalf, RouterSendHalf, RouterSocket, Socket, SocketEvent, SocketRecv, SocketSend, ZmqMessage,
};

use super::connection::Address;
use super::outbox::{Channel, Outbox};
use super::wire::Wire;

/// How long the first messages wait for somebody to subscribe, since what is published before that is lost.
const FIRST_SUBSCRIBER: Duration = Duration::from_secs(1);
/// The time between a subscriber's connection and its subscription, which the socket does not report.
const SUBSCRIPTION: Duration = Duration::from_millis(100);
/// A client that takes no replies must not hold up the others.
const STALLED_CLIENT: Duration = Duration::from_secs(1);

/// What has arrived and has not been checked yet.
pub type Arrival = (Channel, ZmqMessage);

/// Binds all sockets, and leaves tasks that feed `arrivals` and empty `outbox`.
pub async fn open(
    addresses: &[Address; 5],
    wire: Wire,
    outbox: Arc<Outbox>,
    arrivals: UnboundedSender<Arrival>,
) -> io::Result<()> {
    let [shell, control, stdin, iopub, heartbeat] = addresses;
    let mut senders = Vec::new();
    for (channel, address) in [(Channel::Shell, shell), (Channel::Control, control), (Channel::Stdin, stdin)] {
        let (sender, receiver) = address.listen(RouterSocket::new()).await?.split();
        tokio::spawn(receive(channel, receiver, arrivals.clone()));
        senders.push((channel, sender));
    }
    let mut publisher = PubSocket::new();
    let mut events = publisher.monitor();
    let publisher = iopub.listen(publisher).await?;
    tokio::spawn(echo(heartbeat.listen(RouterSocket::new()).await?));
    tokio::spawn(async move {
        let subscriber = async { while !matches!(events.recv().await, Ok(SocketEvent::Accepted(..)) | Err(_)) {} };
        let _ = timeout(FIRST_SUBSCRIBER, subscriber).await;
        sleep(SUBSCRIPTION).await;
        deliver(&outbox, &wire, publisher, senders).await;
    });
    Ok(())
}

async fn receive(channel: Channel, mut socket: RouterRecvHalf, arrivals: UnboundedSender<Arrival>) {
    while let Ok(message) = socket.recv().await {
        let _ = arrivals.send((channel, message));
    }
}

async fn echo(mut socket: RouterSocket) {
    while let Ok(ping) = socket.recv().await {
        let _ = timeout(STALLED_CLIENT, socket.send(ping)).await;
    }
}

/// A send fails only when its client has gone, which is that client's affair.
async fn deliver(outbox: &Outbox, wire: &Wire, mut publisher: PubSocket, mut senders: Vec<(Channel, RouterSendHalf)>) {
    loop {
        for letter in outbox.collect().await {
            let encode =
                |route: &[Vec<u8>]| wire.encode(route, &letter.id, &letter.kind, &letter.parent, &letter.content);
            match senders.iter_mut().find(|(channel, _)| *channel == letter.channel) {
                Some((channel, sender)) => {
                    let message = encode(&letter.parent.route);
                    // A new client's stdin socket may connect later than the one that brought its request.
                    let send = async {
                        while sender.send(message.clone()).await.is_err() && *channel == Channel::Stdin {
                            sleep(SUBSCRIPTION).await;
                        }
                    };
                    let _ = timeout(STALLED_CLIENT, send).await;
                }
                None => drop(publisher.send(encode(&[letter.kind.clone().into_bytes()])).await),
            }
            // The publisher drops what does not fit its queue, so the task that empties it gets a turn.
            tokio::task::yield_now().await;
        }
    }
}
