import { Module } from '@nestjs/common';
import { SessionsModule } from '../sessions/sessions.module';
import { ReviewController } from './review.controller';
import { ReviewService } from './review.service';

@Module({ imports: [SessionsModule], controllers: [ReviewController], providers: [ReviewService] })
export class ReviewModule {}
