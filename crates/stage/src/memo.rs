//! Caching of stage results, keyed by their inputs.

use std::convert::Infallible;
use std::sync::Arc;

/// The last result of a stage, kept for as long as its inputs stay the same.
#[derive(Debug)]
pub struct Memo<K, V>(Option<(K, Arc<V>)>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: Clone, V> Clone for Memo<K, V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<K: PartialEq, V> Memo<K, V> {
    /// The stored result if `key` is unchanged, or else a new one from `make`.
    pub fn get<E>(&mut self, key: K, make: impl FnOnce() -> Result<V, E>) -> Result<Arc<V>, E> {
        if let Some((_, value)) = self.0.as_ref().filter(|(known, _)| *known == key) {
            return Ok(value.clone());
        }
        let value = Arc::new(make()?);
        self.0 = Some((key, value.clone()));
        Ok(value)
    }

    /// [`Self::get`] for a stage that cannot fail.
    pub fn keep(&mut self, key: K, make: impl FnOnce() -> V) -> Arc<V> {
        let Ok(value) = self.get(key, || Ok::<_, Infallible>(make()));
        value
    }
}

/// The result of an earlier stage as part of a key: equal only to the very same result.
#[derive(Debug)]
pub struct Same<T>(Arc<T>);

/// The key that stands for this very result.
pub fn same<T>(result: &Arc<T>) -> Same<T> {
    Same(result.clone())
}

impl<T> Clone for Same<T> {
    fn clone(&self) -> Self {
        same(&self.0)
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
