//! Why a message could not be acted on.

use lsp_server::{ErrorCode, ResponseError};

use crate::diagnostic::printable;

/// The result of acting on a message.
pub type Reply<T> = Result<T, ResponseError>;

/// An error with one of the protocol's codes.
pub fn failure(code: ErrorCode, why: impl AsRef<str>) -> ResponseError {
    ResponseError { code: code as i32, message: printable(why.as_ref()), data: None }
}

/// The error for a request that was understood but cannot be granted, such as an unsafe rename.
pub fn refusal(why: String) -> ResponseError {
    failure(ErrorCode::RequestFailed, why)
}
