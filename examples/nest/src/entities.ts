import { Exclude } from "class-transformer";
import { Column, Entity, ManyToOne, PrimaryColumn } from "typeorm";

@Entity()
export class User {
  @PrimaryColumn()
  id: string;

  @Column()
  name: string;

  /** Neither an HTTP response nor a model gets this. */
  @Column()
  @Exclude()
  apiKey: string;
}

@Entity()
export class Order {
  @PrimaryColumn()
  id: string;

  /** What can still be refunded, in cents. */
  @Column()
  balance: number;

  @ManyToOne(() => User)
  customer: User;
}
