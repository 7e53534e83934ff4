function [margin, rest] = methodAndMargin(args)
% methodAndMargin - takes CORA's optional method and absolute tolerance off the arguments

rest = mrep.internal.withoutMethod(args);
margin = 0;
if ~isempty(rest) && isnumeric(rest{1})
    margin = mrep.internal.asDouble(rest{1});
    rest(1) = [];
    if ~(isscalar(margin) && isreal(margin) && margin >= 0 && margin < Inf)
        error('mrep:value', 'the tolerance must be one finite number from 0');
    end
end
end
