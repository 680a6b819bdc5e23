//! Offers leval's playground to JavaScript. Structured data crosses as JSON.

use leval::playground::{self, Notice, Page, Playground, Typed};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const HOST: &str = "
export interface Host {
  write(bytes: Uint8Array, isStandardError: boolean): void;
  notice(json: string): void;
  wantsStop(lastChance: boolean): boolean;
  waitForTyping(): string;
  readonly hasColour: boolean;
  readonly columns: number;
}";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(typescript_type = "Host")]
    pub type Host;

    #[wasm_bindgen(method)]
    fn write(this: &Host, bytes: &[u8], is_standard_error: bool);
    #[wasm_bindgen(method)]
    fn notice(this: &Host, json: &str);
    #[wasm_bindgen(method, js_name = wantsStop)]
    fn wants_stop(this: &Host, last_chance: bool) -> bool;
    #[wasm_bindgen(method, js_name = waitForTyping)]
    fn wait_for_typing(this: &Host) -> String;
    #[wasm_bindgen(method, getter, js_name = hasColour)]
    fn has_colour(this: &Host) -> bool;
    #[wasm_bindgen(method, getter)]
    fn columns(this: &Host) -> usize;
}

impl Page for Host {
    fn write(&self, bytes: &[u8], is_standard_error: bool) {
        Host::write(self, bytes, is_standard_error);
    }

    fn notice(&self, notice: Notice) {
        serde_json::to_string(&notice).iter().for_each(|json| Host::notice(self, json));
    }

    fn wants_stop(&self, last_chance: bool) -> bool {
        Host::wants_stop(self, last_chance)
    }

    fn wait_for_typing(&self) -> Typed {
        let typed = serde_json::from_str(&Host::wait_for_typing(self));
        typed.unwrap_or_else(|error| Typed::Impossible { reason: error.to_string() })
    }

    fn has_colour(&self) -> bool {
        Host::has_colour(self)
    }

    fn columns(&self) -> usize {
        Host::columns(self)
    }
}

/// Each method is that of [`Playground`].
#[wasm_bindgen]
pub struct Session(Playground);

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new(host: Host, flags: &str) -> Result<Self, JsError> {
        let playground = Playground::new(Box::new(host), flags);
        playground.map(Self).ok_or_else(|| JsError::new(&format!("{flags} are no flags")))
    }

    pub fn start(&mut self, definitions: &str) -> Result<(), JsError> {
        self.0.start(serde_json::from_str(definitions)?);
        Ok(())
    }

    pub fn run(&mut self, name: String, program: String, records: bool) -> Option<String> {
        self.0.run(name, program, records)
    }

    pub fn compare(&mut self, name: String, program: String) {
        self.0.compare(name, program);
    }

    pub fn enter(&mut self, text: String) {
        self.0.enter(text);
    }

    pub fn strategy(&self) -> String {
        self.0.strategy().into()
    }

    pub fn names(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.0.names())?)
    }
}

/// The text of a program file, in any encoding that the command reads.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Result<String, JsError> {
    playground::decode(bytes).map_err(|problem| JsError::new(&problem))
}

/// The strategy that a program runs under if none is chosen.
#[wasm_bindgen(js_name = ownStrategy)]
pub fn own_strategy(program: &str) -> String {
    playground::own_strategy(program).into()
}

/// The indentation of a line that follows `text`.
#[wasm_bindgen]
pub fn indentation(text: &str) -> usize {
    playground::indentation(text)
}

/// Whether `text` leaves no input unfinished.
#[wasm_bindgen(js_name = isComplete)]
pub fn is_complete(text: &str) -> bool {
    playground::is_complete(text)
}
