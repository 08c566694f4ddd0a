import { Controller } from '@nestjs/common';
import { type In, Input, type Out, Route } from '../../platform/http/route';
import { PracticeService } from './practice.service';
import { StorageService } from './storage.service';

@Controller()
export class StorageController {
  constructor(
    private readonly storage: StorageService,
    private readonly practice: PracticeService,
  ) {}

  @Route('listStorage', 'participant')
  listStorage(@Input() input: In<'listStorage'>): Out<'listStorage'> {
    return this.storage.list(input);
  }

  @Route('setStorageQuota', 'organiser')
  setStorageQuota(@Input() input: In<'setStorageQuota'>): Out<'setStorageQuota'> {
    return this.storage.setQuota(input);
  }

  @Route('listPractice', 'vendor')
  listPractice(@Input() input: In<'listPractice'>): Out<'listPractice'> {
    return this.practice.list(input);
  }

  @Route('deletePractice', 'vendor')
  deletePractice(@Input() input: In<'deletePractice'>): Out<'deletePractice'> {
    return this.practice.delete(input);
  }
}
