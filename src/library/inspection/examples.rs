use crate::runtime::Value;
#[derive(Default)]
pub struct Supplement {
    pub description: String,
    pub example: String,
}
pub fn find(_: &[&str], _: &[String], _: &Value) -> Supplement {
    Supplement::default()
}
