//! The claims, legitimacy oracle and generators of kgroup.
