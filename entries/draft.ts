// Adds the functions of XQuery 4.0 and EXPath Binary to whole queries.

import { createDraftLibrary } from '../draft/index.js';
import { enableDraft } from '../query/library/draft-entry.js';

enableDraft(createDraftLibrary);
