// Importing this module enables &nbsp; and its kind in documents whose DTD is not read.

import { findEntity } from './entity-names.js';
import { enableStandardEntities } from './standard-entities.js';

enableStandardEntities(findEntity);
