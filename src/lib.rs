//! Verification harness.
