//! The connection file: where the kernel listens, and the key that signs its messages.

use std::io::{self, ErrorKind};
use std::net::Ipv6Addr;
use std::os::unix::fs::FileTypeExt;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};

use serde_json::Value;
use zeromq::{Socket, ZmqError};

const SCHEME: &str = "hmac-sha256";
const PORTS: [&str; 5] = ["shell_port", "control_port", "stdin_port", "iopub_port", "hb_port"];

pub struct Connection {
    pub key: String,
    /// In the order shell, control, stdin, iopub, heartbeat.
    pub addresses: [Address; 5],
}

#[derive(Debug, PartialEq)]
pub enum Address {
    Tcp(String, u16),
    Ipc(PathBuf),
}

impl Connection {
    pub fn read(path: &Path) -> io::Result<Connection> {
        let file = std::fs::File::open(path).map_err(|error| crate::shell::unreadable(path, error))?;
        let fields = serde_json::from_reader(io::BufReader::new(file)).map_err(|error| error.to_string());
        fields.and_then(|fields| Connection::from_fields(&fields)).map_err(|reason| {
            io::Error::other(format!("cannot use the connection file '{}': {reason}", path.display()))
        })
    }

    fn from_fields(fields: &Value) -> Result<Connection, String> {
        let text = |name: &str, default: Option<&'static str>| {
            fields.get(name).map_or(default, Value::as_str).ok_or_else(|| format!("'{name}' must be a string"))
        };
        // A missing key is not taken for an empty one, which turns the signatures off.
        let (key, scheme) = (text("key", None)?, text("signature_scheme", Some(SCHEME))?);
        if scheme != SCHEME && !(scheme.is_empty() && key.is_empty()) {
            return Err(format!("the signature scheme '{scheme}' is not supported; use '{SCHEME}'"));
        }
        if !fields["curve_secretkey"].is_null() {
            return Err("CurveZMQ encryption is not supported".into());
        }
        let (transport, host) = (text("transport", Some("tcp"))?, text("ip", None)?);
        let address = |name: &str| {
            let port = fields[name].as_u64().and_then(|port| u16::try_from(port).ok()).filter(|&port| port > 0);
            let port = port.ok_or_else(|| format!("'{name}' must be a number from 1 to 65535"))?;
            match (transport, host) {
                (_, "") => Err("'ip' is empty".into()),
                ("tcp", "*") => Ok(Address::Tcp("0.0.0.0".into(), port)),
                ("tcp", _) if host.parse::<Ipv6Addr>().is_ok() => Ok(Address::Tcp(format!("[{host}]"), port)),
                ("tcp", _) => Ok(Address::Tcp(host.into(), port)),
                ("ipc", _) => Ok(Address::Ipc(format!("{host}-{port}").into())),
                _ => Err(format!("the transport '{transport}' is not supported; use 'tcp' or 'ipc'")),
            }
        };
        let [shell, control, stdin, iopub, heartbeat] = PORTS.map(address);
        Ok(Connection { key: key.into(), addresses: [shell?, control?, stdin?, iopub?, heartbeat?] })
    }
}

impl Address {
    pub async fn listen<S: Socket>(&self, mut socket: S) -> io::Result<S> {
        let endpoint = match self {
            Address::Tcp(host, port) => format!("tcp://{host}:{port}"),
            Address::Ipc(path) => {
                remove_if_abandoned(path);
                format!("ipc://{}", path.display())
            }
        };
        let reason = match socket.bind(&endpoint).await {
            Ok(_) => return Ok(socket),
            Err(ZmqError::Network(error)) => error.to_string(),
            Err(error) => error.to_string(),
        };
        Err(io::Error::other(format!("cannot listen on {endpoint}: {reason}")))
    }
}

/// A kernel that was killed leaves its socket files behind, and its successor is given the same names.
fn remove_if_abandoned(path: &Path) {
    if path.symlink_metadata().is_ok_and(|it| it.file_type().is_socket())
        && UnixStream::connect(path).is_err_and(|error| error.kind() == ErrorKind::ConnectionRefused)
    {
        // If it stays, binding says so.
        let _ = std::fs::remove_file(path);
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn shell_address(name: &str, value: Value) -> Result<Address, String> {
        let mut fields = json!({"ip": "127.0.0.1", "key": "k"});
        PORTS.iter().for_each(|port| fields[port] = json!(7));
        fields[name] = value;
        Connection::from_fields(&fields).map(|Connection { addresses: [shell, ..], .. }| shell)
    }

    #[test]
    fn addresses_are_those_of_the_file() {
        assert_eq!(shell_address("shell_port", json!(9)), Ok(Address::Tcp("127.0.0.1".into(), 9)));
        assert_eq!(shell_address("ip", json!("::1")), Ok(Address::Tcp("[::1]".into(), 7)));
        assert_eq!(shell_address("transport", json!("ipc")), Ok(Address::Ipc("127.0.0.1-7".into())));
    }

    #[test]
    fn a_wrong_field_is_named() {
        for (name, value, word) in [
            ("key", Value::Null, "'key'"),
            ("ip", json!(""), "'ip'"),
            ("hb_port", json!(0), "'hb_port'"),
            ("stdin_port", json!(65536), "'stdin_port'"),
            ("transport", json!("udp"), "'udp'"),
            ("signature_scheme", json!(""), "scheme"),
            ("curve_secretkey", json!("k"), "encryption"),
        ] {
            assert!(shell_address(name, value).unwrap_err().contains(word), "{name}");
        }
    }
}
