const IS_PACKAGE = `'/' || path_key || '/' GLOB '*/node_modules/*'`;
const PACKAGE_FILES = `(SELECT id FROM files WHERE deleted = 0 AND ${IS_PACKAGE})`;

/**
 * `node_modules` is no longer indexed. Its files stay on disk and keep their history. They get no
 * revision for this, so they do not enter the trash.
 */
export default `
DELETE FROM notes WHERE file_id IN ${PACKAGE_FILES};
DELETE FROM note_details WHERE file_id IN ${PACKAGE_FILES};
DELETE FROM tags WHERE file_id IN ${PACKAGE_FILES};
DELETE FROM file_keys WHERE file_id IN ${PACKAGE_FILES};
DELETE FROM note_search WHERE rowid IN ${PACKAGE_FILES};
DELETE FROM links WHERE source_id IN ${PACKAGE_FILES};
UPDATE links SET target_id = NULL WHERE target_id IN ${PACKAGE_FILES};
UPDATE files SET deleted = 1 WHERE id IN ${PACKAGE_FILES};
DELETE FROM folders WHERE ${IS_PACKAGE};
DELETE FROM skipped_files WHERE '/' || lower(path) || '/' GLOB '*/node_modules/*';
`;
