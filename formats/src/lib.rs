//! Graph file readers of kgroup.
