//! Messages as signed frames.

use std::collections::HashSet;
use std::time::SystemTime;

use hmac::{Hmac, Mac};
use serde_json::{Value, json};
use sha2::Sha256;
use zeromq::ZmqMessage;

pub const PROTOCOL_VERSION: &str = "5.3";
const DELIMITER: &[u8] = b"<IDS|MSG>";

/// A message from a client. The default one is the parent of what no request has caused.
#[derive(Default)]
pub struct Request {
    /// The way back to the client.
    pub route: Vec<Vec<u8>>,
    pub header: Value,
    pub parent_header: Value,
    pub content: Value,
}

impl Request {
    pub fn kind(&self) -> &str {
        self.header["msg_type"].as_str().unwrap_or_default()
    }
}

/// Signs and checks with one key. An empty key turns both off.
pub struct Wire {
    signer: Option<Hmac<Sha256>>,
    seen_signatures: HashSet<[u8; 32]>,
    session: String,
}

pub fn new_id() -> String {
    format!("{:032x}", fastrand::u128(..))
}

impl Wire {
    pub fn new(key: &str) -> Wire {
        let signer = Hmac::new_from_slice(key.as_bytes()).ok().filter(|_| !key.is_empty());
        Wire { signer, seen_signatures: HashSet::new(), session: new_id() }
    }

    fn digest(&self, parts: [&[u8]; 4]) -> Option<Hmac<Sha256>> {
        self.signer.clone().map(|signer| parts.iter().fold(signer, Mac::chain_update))
    }

    /// Nothing is parsed before the signature has been checked.
    pub fn decode(&mut self, message: ZmqMessage) -> Result<Request, &'static str> {
        let frames: Vec<&[u8]> = message.iter().map(|frame| &frame[..]).collect();
        let (route, rest) =
            frames.split_at(frames.iter().position(|it| *it == DELIMITER).ok_or("it has no delimiter")?);
        let &[_, signature, header, parent_header, metadata, content, ..] = rest else {
            return Err("it has too few frames");
        };
        if let Some(digest) = self.digest([header, parent_header, metadata, content]) {
            // `verify_slice` takes the same time wherever the first difference is.
            let signature = from_hex(signature).filter(|signature| digest.verify_slice(signature).is_ok());
            if !self.seen_signatures.insert(signature.ok_or("its signature is wrong")?) {
                return Err("it repeats an earlier one");
            }
        }
        let object =
            |frame| serde_json::from_slice(frame).ok().filter(Value::is_object).ok_or("it is not JSON objects");
        let request = Request {
            route: route.iter().map(|frame| frame.to_vec()).collect(),
            header: object(header)?,
            parent_header: object(parent_header)?,
            content: object(content)?,
        };
        if request.kind().is_empty() { Err("it has no type") } else { Ok(request) }
    }

    pub fn encode(&self, route: &[Vec<u8>], id: &str, kind: &str, parent: &Request, content: &Value) -> ZmqMessage {
        let header = json!({
            "msg_id": id,
            "msg_type": kind,
            "session": self.session,
            "username": "sbx",
            "date": humantime::format_rfc3339_micros(SystemTime::now()).to_string(),
            "version": PROTOCOL_VERSION,
        });
        let parent = if parent.header.is_null() { "{}".into() } else { parent.header.to_string() };
        let parts = [header.to_string(), parent, "{}".into(), content.to_string()];
        let digest = self.digest(parts.each_ref().map(String::as_bytes));
        let signature = digest.map(|digest| format!("{:x}", digest.finalize().into_bytes())).unwrap_or_default();
        let mut message = ZmqMessage::from(DELIMITER.to_vec());
        route.iter().rev().for_each(|frame| message.push_front(frame.clone().into()));
        [signature].into_iter().chain(parts).for_each(|part| message.push_back(part.into()));
        message
    }
}

fn from_hex(text: &[u8]) -> Option<[u8; 32]> {
    let (pairs, []) = text.as_chunks::<2>() else { return None };
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
    let bytes: Option<Vec<u8>> = pairs.iter().map(|&[high, low]| Some(digit(high)? << 4 | digit(low)?)).collect();
    bytes?.try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn signed_with(key: &str) -> ZmqMessage {
        Wire::new(key).encode(&[b"client".to_vec()], "1", "execute_request", &Request::default(), &json!({"code": "1"}))
    }

    #[test]
    fn a_message_is_accepted_once_and_only_with_the_key() {
        let (mut wire, message) = (Wire::new("key"), signed_with("key"));
        let request = wire.decode(message.clone()).unwrap();
        assert_eq!((request.kind(), &request.content["code"]), ("execute_request", &json!("1")));
        assert_eq!(request.route, [b"client"]);
        assert_eq!(wire.decode(message).err(), Some("it repeats an earlier one"));
        for key in ["", "other"] {
            assert_eq!(wire.decode(signed_with(key)).err(), Some("its signature is wrong"));
        }
    }

    #[test]
    fn no_signed_frame_can_be_changed_or_left_out() {
        let frames = signed_with("key").into_vec();
        for index in 1..frames.len() {
            let (mut changed, mut shorter) = (frames.clone(), frames.clone());
            changed[index] = [&frames[index][..], b" "].concat().into();
            shorter.remove(index);
            for frames in [changed, shorter] {
                assert!(Wire::new("key").decode(frames.try_into().unwrap()).is_err(), "{index}");
            }
        }
    }
}
