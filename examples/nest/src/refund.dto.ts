import { Transform } from "class-transformer";
import { IsInt, IsOptional, MaxLength, Min } from "class-validator";

export class RefundDto {
  /** Amount to return. */
  @IsInt()
  @Min(1)
  cents: number;

  @IsOptional()
  @Transform(({ value }) => (typeof value === "string" ? value.trim() : value))
  @MaxLength(200)
  reason?: string;
}
