//! minhs for a web worker: a request goes in as JSON, and its answer comes out as JSON.

use std::time::Duration;

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

/// What a worker keeps between requests.
#[wasm_bindgen]
pub struct Playground(minhs::internal::Playground);

#[wasm_bindgen]
impl Playground {
    /// A playground that has not been asked anything yet.
    pub fn start() -> Playground {
        Playground(minhs::internal::Playground::new(|| {
            Duration::from_secs_f64(milliseconds() / 1000.0)
        }))
    }

    /// Answers a request. `page/protocol.ts` lists them.
    pub fn answer(&mut self, request: &str) -> String {
        self.0.answer(request)
    }
}
