import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { DraftEditsService } from './draft-edits.service';
import { DraftListsService } from './draft-lists.service';
import { DraftsService } from './drafts.service';
import { PublishingService } from './publishing.service';

@Controller()
export class PlansController {
  constructor(
    private readonly drafts: DraftsService,
    private readonly lists: DraftListsService,
    private readonly edits: DraftEditsService,
    private readonly publishing: PublishingService,
  ) {}

  @Route('generateDraft', 'organiser')
  generateDraft(@Input() input: In<'generateDraft'>): Out<'generateDraft'> {
    return this.drafts.generate(input);
  }

  @Route('getDraft', 'organiser')
  getDraft(@Input() input: In<'getDraft'>): Out<'getDraft'> {
    return this.drafts.get(input);
  }

  @Route('discardDraft', 'organiser')
  discardDraft(@Input() input: In<'discardDraft'>): Out<'discardDraft'> {
    return this.drafts.discard(input);
  }

  @Route('listDraftSessions', 'organiser')
  listDraftSessions(@Input() input: In<'listDraftSessions'>): Out<'listDraftSessions'> {
    return this.lists.sessions(input);
  }

  @Route('addDraftSession', 'organiser')
  addDraftSession(@Input() input: In<'addDraftSession'>): Out<'addDraftSession'> {
    return this.edits.add(input);
  }

  @Route('moveDraftSession', 'organiser')
  moveDraftSession(@Input() input: In<'moveDraftSession'>): Out<'moveDraftSession'> {
    return this.edits.move(input);
  }

  @Route('removeDraftSession', 'organiser')
  removeDraftSession(@Input() input: In<'removeDraftSession'>): Out<'removeDraftSession'> {
    return this.edits.remove(input);
  }

  @Route('publishDraft', 'organiser')
  publishDraft(@Input() input: In<'publishDraft'>): Out<'publishDraft'> {
    return this.publishing.publish(input);
  }

  @Route('listUnpaired', 'organiser')
  listUnpaired(@Input() input: In<'listUnpaired'>): Out<'listUnpaired'> {
    return this.lists.unpaired(input);
  }
}
